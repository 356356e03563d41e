import type { BulkRetry, DeliveriesQuery } from "../../core/wire/delivery.ts";
import { Refusal } from "../http/refusal.ts";
import type { Page } from "../requests/page.ts";
import { type Context, tellChanged } from "./context.ts";
import { findDestination } from "./destinations.ts";
import { presentDelivery } from "./present.ts";
import type { Store } from "./store.ts";
import type { DeliveryRow } from "./tables.ts";

/** A page ends early once it has read this much of attempts. */
const MAX_PAGE_LENGTH = 4 * 1024 * 1024;

/** A retry by hand starts the destination's delays afresh. */
const RETRY = `
  UPDATE deliveries SET status = 'queued', queued_at = ?1, due_at = ?1, finished_at = NULL, by_hand = 1, retries = 0,
    interruptions = 0`;

/** The conditions whose value is given, joined, and those values. */
function allOf(conditions: Record<string, string | number | undefined>): [string, unknown[]] {
  const given = Object.entries(conditions).filter(([, value]) => value !== undefined);
  return [["TRUE", ...given.map(([condition]) => condition)].join(" AND "), given.map(([, value]) => value)];
}

export function findDelivery(store: Store, id: string): DeliveryRow {
  const row = store.delivery(id);
  if (row) return row;
  throw new Refusal(404, "delivery_not_found", "This endpoint has no such delivery. It may have been pruned.");
}

export function listDeliveries(store: Store, query: DeliveriesQuery): Page & { total: number } {
  const [matches, values] = allOf({
    "status = ?": query.status,
    "destination_id = ?": query.destination_id?.toLowerCase(),
    "request_seq = ?": query.request_seq,
  });
  const [counted] = store.run<{ total: number }>(
    `SELECT count(*) AS total FROM deliveries WHERE ${matches}`,
    ...values,
  );
  const newest = `SELECT seq FROM deliveries WHERE ${matches} AND seq < ? ORDER BY seq DESC LIMIT ?`;
  const seqs = store.run<{ seq: number }>(newest, ...values, query.before ?? Number.MAX_SAFE_INTEGER, query.limit + 1);

  const items: string[] = [];
  let length = 0;
  for (const { seq } of seqs.slice(0, query.limit)) {
    const row = store.run("SELECT * FROM deliveries WHERE seq = ?", seq)[0] as DeliveryRow;
    items.push(JSON.stringify(presentDelivery(row)));
    length += row.attempts.length;
    if (length > MAX_PAGE_LENGTH) break;
  }
  const next = seqs.length > items.length ? seqs[items.length - 1]?.seq : undefined;
  return { items, next, total: counted?.total ?? 0 };
}

/** One that is being sent is left to finish. */
export function retryDelivery(context: Context, id: string, now: number): DeliveryRow {
  const row = findDelivery(context.store, id);
  if (row.is_orphan) throw new Refusal(409, "request_deleted", "The request was deleted, so it cannot be sent again.");
  if (row.status === "sending") return row;
  const retried = context.store.run(`${RETRY} WHERE seq = ?2 RETURNING *`, now, row.seq);
  tellChanged(context, retried);
  return retried[0] as DeliveryRow;
}

export function retryDead({ store, tellOwners }: Context, { destination_id, ids }: BulkRetry, now: number): number {
  const [matches, values] = allOf({
    "destination_id = ?": destination_id && findDestination(store, destination_id).id,
    "id IN (SELECT lower(value) FROM json_each(?))": ids && JSON.stringify(ids),
  });
  const retried = store.change(`${RETRY} WHERE status = 'dead' AND NOT is_orphan AND ${matches}`, now, ...values);
  if (retried > 0) tellOwners({ type: "destinations.updated" });
  return retried;
}
