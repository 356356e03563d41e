import type { Attempt } from "../../core/wire/delivery.ts";
import { DAY_MS } from "../time.ts";
import type { Context } from "./context.ts";
import { ORPHANED, unanswered } from "./report.ts";
import type { Store } from "./store.ts";

/** Nothing that is still to be delivered is ever pruned. */
const KEPT = [
  { status: "delivered", ms: 7 * DAY_MS, count: 10_000 },
  { status: "dead", ms: 30 * DAY_MS, count: 100_000 },
];

const FINISHED = "FROM deliveries WHERE status = ? AND finished_at IS NOT NULL";

/** Makes waiting deliveries dead, with a last attempt that says why. It takes `endingValues`, and further conditions. */
export const END_WAITING = `
  UPDATE deliveries SET status = 'dead', due_at = NULL, by_hand = 0, finished_at = ?,
    attempt_count = attempt_count + 1, attempts = json_insert(attempts, '$[#]', json(?))
  WHERE due_at IS NOT NULL`;

export function endingValues(reason: string, now: number): [number, string] {
  const attempt: Attempt = { ...unanswered("unsendable", reason, now).attempt, by_hand: false };
  return [now, JSON.stringify(attempt)];
}

/** Ends the deliveries of deleted requests, and forgets the replies, which may quote them. */
export function orphan({ store, tellOwners }: Context, requestSeqs: number[], now: number): void {
  const isTheirs = "request_seq IN (SELECT value FROM json_each(?))";
  const seqs = JSON.stringify(requestSeqs);
  store.run(`${END_WAITING} AND ${isTheirs}`, ...endingValues(ORPHANED, now), seqs);
  const withoutReplies = "(SELECT json_group_array(json_set(value, '$.body', '')) FROM json_each(attempts))";
  const changed = store.change(
    `UPDATE deliveries SET is_orphan = 1, attempts = ${withoutReplies} WHERE ${isTheirs}`,
    seqs,
  );
  if (changed > 0) tellOwners({ type: "destinations.updated" });
}

export function pruneByCount(store: Store): number {
  const surplus = `DELETE FROM deliveries WHERE seq IN (SELECT seq ${FINISHED} ORDER BY finished_at DESC LIMIT -1 OFFSET ?)`;
  return KEPT.reduce((sum, { status, count }) => sum + store.change(surplus, status, count), 0);
}

export function pruneByAge(store: Store, now: number): number {
  const old = `DELETE ${FINISHED} AND finished_at <= ?`;
  return KEPT.reduce((sum, { status, ms }) => sum + store.change(old, status, now - ms), 0);
}

/** A day late, so that an endpoint that has gone quiet is visited once a day at most. */
export function pruneTimes(store: Store): number[] {
  const oldest = `SELECT finished_at ${FINISHED} ORDER BY finished_at LIMIT 1`;
  return KEPT.flatMap(({ status, ms }) =>
    store.run<{ finished_at: number }>(oldest, status).map(({ finished_at }) => finished_at + ms + DAY_MS),
  );
}
