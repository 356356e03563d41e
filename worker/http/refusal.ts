import type { ContentfulStatusCode } from "hono/utils/http-status";

/** Thrown to answer with an error. The message is a sentence for the caller. */
export class Refusal extends Error {
  readonly status: ContentfulStatusCode;
  readonly code: string;

  constructor(status: ContentfulStatusCode, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}
