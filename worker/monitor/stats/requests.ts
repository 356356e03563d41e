import type { Drift } from "../../../core/wire/shape.ts";
import type { RequestRow } from "../../db/schema.ts";
import { isOwnNotice } from "../channels/webhook.ts";
import type { Timed } from "./buckets.ts";
import type { Tally } from "./tally.ts";

const FAILED_SIGNATURES = ["invalid", "stale", "missing"];

function tallyOf(row: RequestRow, hasDrifted: boolean): Partial<Tally> {
  const signature_failures = Number(FAILED_SIGNATURES.includes(row.signature_status));
  // A notice must not be the cause of the next one.
  if (isOwnNotice(row)) return { requests: 1, signature_failures, own_notices: 1 };
  return { requests: 1, signature_failures, drifted: Number(hasDrifted) };
}

/**
 * `rows` are what is left of `expected` requests in a row. Those that were deleted before the hub heard of them count
 * as of now, since nothing else is known of them.
 */
export function talliesOf(rows: RequestRow[], expected: number, drift: Map<string, Drift[]>, now: number): Timed[] {
  const received = rows.filter(({ original_id }) => original_id === null);
  const tallies = received.map((row): Timed => [row.received_at, tallyOf(row, Boolean(drift.get(row.id)?.length))]);
  return expected > rows.length ? [...tallies, [now, { requests: expected - rows.length }]] : tallies;
}
