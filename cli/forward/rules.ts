import { ApiError } from "../../core/client/api-error.ts";
import { HAS_PUBLIC_KEY } from "../../core/signatures/names.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { Failure } from "../failure.ts";
import { describeGap, type Following } from "../following/following.ts";
import { warn } from "../terminal.ts";
import type { Cursor } from "./cursor.ts";

/** Says at the start what would otherwise go wrong with the first request. */
export async function refuseTheUnworkable(
  { endpoint, client, persist }: Following,
  { to, resign, respond }: { to: URL; resign?: boolean; respond?: boolean },
): Promise<void> {
  if (`${to.pathname}/`.startsWith(`/hooks/${endpoint.slug}/`) && to.port === new URL(endpoint.url).port) {
    throw new Failure("--to is the endpoint's own URL, so each request would come round again. Give your app's.");
  }
  // Both need the key, and an empty change is refused without it.
  if (resign || respond) await persist(() => client.update({}));
  if (resign && (!endpoint.signature || HAS_PUBLIC_KEY.includes(endpoint.signature.provider))) {
    throw new Failure("The endpoint has no secret to sign with. Set one in its settings, or leave out --resign.");
  }
}

export function resumeAfter(cursor: Cursor, { endpoint }: Following): number {
  const saved = cursor.read();
  if (!saved) return endpoint.last_seq;
  if (saved.endpoint_id !== endpoint.id) {
    warn("This is a new endpoint under an old slug, so all its requests count as missed.");
    return 0;
  }
  if (saved.seq > endpoint.last_seq) warn(`The server has gone back from #${saved.seq} to #${endpoint.last_seq}.`);
  return Math.min(saved.seq, endpoint.last_seq);
}

/** An import is history, which nobody expects to reach their app unless they ask for the past. */
export function isWanted(
  { seq, rejected, duplicate_of, imported }: CapturedRequest,
  { from }: { from?: number },
): boolean {
  if (rejected) warn(`#${seq} was rejected for its signature, and is not forwarded.`);
  if (duplicate_of) warn(`#${seq} is a duplicate of #${duplicate_of}, and is not forwarded.`);
  return !rejected && !duplicate_of && (!imported || from !== undefined);
}

/** A request can be deleted after it was listed. Any other error ends the run, with the cursor before the request. */
export function passOver(seq: number, error: unknown): void {
  if (!(error instanceof ApiError && error.code === "request_not_found")) throw error;
  warn(describeGap(seq, seq));
}
