import type { ContentfulStatusCode } from "hono/utils/http-status";
import { logFailure } from "../log.ts";

/** Thrown to answer with an error. The message is a sentence for the caller. */
export class Refusal extends Error {
  readonly status: ContentfulStatusCode;
  readonly code: string;
  readonly headers: Record<string, string>;

  constructor(status: ContentfulStatusCode, code: string, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.headers = headers;
  }
}

export function forbidden(message: string): Refusal {
  return new Refusal(403, "forbidden", message);
}

export function invalidSettings(message: string): Refusal {
  return new Refusal(400, "invalid_settings", message);
}

/** Any other error is logged, and its text is kept from the caller. */
export function refusalFor(
  during: string,
  error: unknown,
  otherwise = "The server could not finish this request. Try again.",
): Refusal {
  if (error instanceof Refusal) return error;
  logFailure(during, error);
  return new Refusal(503, "unavailable", otherwise);
}
