import { getSystemErrorMap } from "node:util";
import { ApiError } from "../core/client/api-error.ts";

/** Trouble that the user can put right. Its message names the cause and the fix, and is printed without a stack. */
export class Failure extends Error {}

export const EXIT_TROUBLE = 2;

const CREDENTIAL = "Give the key with --key or HOOKDIFF_KEY, or use `hookdiff login`.";
const SERVICE_TOKEN =
  "Name the server with --server, and give a service token in HOOKDIFF_ACCESS_CLIENT_ID and HOOKDIFF_ACCESS_CLIENT_SECRET.";

const FIXES: Record<string, string> = {
  access_required: SERVICE_TOKEN,
  endpoint_not_found: "Check the slug and --server, or make one with `hookdiff create`.",
  request_not_found: "`hookdiff requests ENDPOINT` lists those that are kept.",
  token_invalid: "Run `hookdiff login` again, or give another with --key.",
  unexpected_reply: "Check --server.",
  unexpected_status: "Check --server, and any proxy in between.",
};

/** The cause and the fix, or nothing for an error that is no fault of the user's. */
export function explain(error: unknown): string | undefined {
  if (!(error instanceof ApiError)) return error instanceof Failure ? error.message : undefined;
  if (error.status === 0) return `${error.message} Start it, or name another with --server.`;
  const fix = FIXES[error.code] ?? (error.status === 401 ? CREDENTIAL : undefined);
  return fix ? `${error.message} ${fix}` : error.message;
}

/** What the system says of a file, without its code and call. Undefined for any other error. */
export function systemReason(error: unknown): string | undefined {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
}
