import { ApiError } from "../core/client/api-error.ts";

/** Trouble that the user can put right. Its message names the cause and the fix, and is printed without a stack. */
export class Failure extends Error {}

export const EXIT_TROUBLE = 2;

/** The cause and the fix, or nothing for an error that is no fault of the user's. */
export function explain(error: unknown): string | undefined {
  if (!(error instanceof ApiError)) return error instanceof Failure ? error.message : undefined;
  if (error.status === 0) return `${error.message} Start it, or name another with --server.`;
  return error.status === 401 ? `${error.message} Give the key with --key or HOOKDIFF_KEY.` : error.message;
}
