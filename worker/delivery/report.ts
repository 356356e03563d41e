import type { Attempt } from "../../core/wire/delivery.ts";
import { iso } from "../time.ts";

/** What came of one attempt. */
export interface Report {
  /**
   * Only `failed` is the target's doing. `unsendable` would end the same way again, `interrupted` is a fault of this
   * server, and `orphaned` means that the request is no longer stored.
   */
  outcome: "delivered" | "failed" | "unsendable" | "interrupted" | "orphaned";
  attempt: Omit<Attempt, "by_hand">;
  retryAfterMs?: number;
  /** The destination's URL when the target was asked. */
  url?: string;
}

export const ORPHANED = "The request was deleted before it was delivered.";

/** For an attempt that got no answer from the target. */
export function unanswered(outcome: Report["outcome"], error: string, now: number): Report {
  return { outcome, attempt: { at: iso(now), status: null, error, duration_ms: 0, body: "" } };
}

export function interrupted(now: number): Report {
  return unanswered("interrupted", "The server was interrupted, and the target may or may not have the request.", now);
}

/** Thrown with the reason why a request cannot be sent as its destination asks. */
export class Unsendable extends Error {}
