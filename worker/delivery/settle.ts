import { retryWaitMs } from "../../core/delivery/backoff.ts";
import { afterFailure, type Breaker, CLOSED, isProbeDue, patienceMs } from "../../core/delivery/breaker.ts";
import type { Attempt } from "../../core/wire/delivery.ts";
import { type Context, tellChanged } from "./context.ts";
import { END_WAITING, endingValues } from "./history.ts";
import { watched } from "./present.ts";
import { ORPHANED, type Report, unanswered } from "./report.ts";
import type { DeliveryRow, StoredDestination } from "./tables.ts";

/** Retries by hand have no limit, and a row has. */
const MAX_STORED_ATTEMPTS = 100;

/** Further ones use up retries, or a request that crashes its courier would be tried for ever. */
const FREE_INTERRUPTIONS = 5;

/** Bounds the time that one report can take. The next probe ends more. */
const MAX_GIVEN_UP_AT_ONCE = 10_000;

const GIVEN_UP = "The target kept failing while this delivery waited behind the open breaker.";

function nextState(row: DeliveryRow, report: Report, delays: number[], now: number): Partial<DeliveryRow> {
  const { outcome, retryAfterMs = 0 } = report;
  const { retries, interruptions } = row;
  if (outcome === "delivered") return { status: "delivered", finished_at: now };
  if (outcome === "interrupted" && interruptions < FREE_INTERRUPTIONS) {
    const due_at = now + interruptions ** 2 * 1000;
    return { status: "retrying", due_at, interruptions: interruptions + 1, by_hand: row.by_hand };
  }
  const delay = outcome === "failed" || outcome === "interrupted" ? delays[retries] : undefined;
  if (delay === undefined) return { status: "dead", finished_at: now, is_orphan: Number(outcome === "orphaned") };
  return { status: "retrying", due_at: now + retryWaitMs(delay, retryAfterMs, Math.random()), retries: retries + 1 };
}

/** Stores the attempt and what follows from it for the delivery. */
export function record(
  context: Context,
  destination: StoredDestination,
  row: DeliveryRow,
  report: Report,
  now: number,
): DeliveryRow {
  const attempt: Attempt = { ...report.attempt, by_hand: row.by_hand === 1 };
  const settled = context.store.updateDelivery(row, {
    ...{ due_at: null, lease: null, lease_until: null, by_hand: 0 },
    ...nextState(row, report, destination.settings.retry_delays_seconds, now),
    attempt_count: row.attempt_count + 1,
    attempts: JSON.stringify([...JSON.parse(row.attempts), attempt].slice(-MAX_STORED_ATTEMPTS)),
  });
  if (settled.status === "dead" && !settled.is_orphan) {
    const reason = attempt.error ?? `The target answered ${attempt.status}.`;
    context.monitor.deliveryDied(watched(destination), row.request_seq, reason, now);
  }
  return settled;
}

/** One probe at a time would never get through a long queue, so a failed one ends the wait of those out of patience. */
function giveUp({ store, monitor }: Context, destination: StoredDestination, openSince: number, now: number): void {
  const cutoff = now - patienceMs(destination.settings.retry_delays_seconds);
  if (openSince > cutoff) return;
  const overdue = `${END_WAITING} AND seq IN (
    SELECT seq FROM deliveries WHERE destination_id = ? AND by_hand = 0 AND due_at <= ? AND queued_at <= ?
    LIMIT ${MAX_GIVEN_UP_AT_ONCE}) RETURNING request_seq`;
  const values = [...endingValues(GIVEN_UP, now), destination.id, now, cutoff];
  for (const { request_seq } of store.run<{ request_seq: number }>(overdue, ...values)) {
    monitor.deliveryDied(watched(destination), request_seq, GIVEN_UP, now);
  }
}

function moveBreaker(context: Context, destination: StoredDestination, ok: boolean, now: number): void {
  const { store, monitor, tellOwners } = context;
  const before = destination.breaker;
  if (ok && before.failures === 0) return;
  const breaker: Breaker = ok ? CLOSED : afterFailure(before, destination.settings.retry_delays_seconds, now);
  store.saveDestination({ ...destination, breaker });
  if (breaker.open && !before.open) monitor.breakerOpened(watched(destination), now);
  if (before.open && !breaker.open) monitor.breakerClosed(watched(destination), now);
  if (breaker.open && isProbeDue(before, now)) giveUp(context, destination, breaker.open.since, now);
  tellOwners({ type: "destinations.updated" });
}

/** Of a request that was deleted during its attempt, nothing that the target echoed is kept. */
function ofOrphan(report: Report, now: number): Report {
  if (report.outcome !== "delivered") return unanswered("orphaned", ORPHANED, now);
  return { ...report, attempt: { ...report.attempt, body: "" } };
}

/** Ends an attempt that was under way. */
export function settle(context: Context, row: DeliveryRow, given: Report, now: number): void {
  const destination = context.store.destination(row.destination_id) as StoredDestination;
  const report = row.is_orphan ? ofOrphan(given, now) : given;
  tellChanged(context, [record(context, destination, row, report, now)]);
  if (report.outcome !== "delivered" && report.outcome !== "failed") return;
  const ok = report.outcome === "delivered";
  context.monitor.attempted(watched(destination), { ok, durationMs: report.attempt.duration_ms }, now);
  if (report.url === destination.settings.url) moveBreaker(context, destination, ok, now);
}
