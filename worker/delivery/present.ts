import { isProbeDue } from "../../core/delivery/breaker.ts";
import { parseJson } from "../../core/json/parse.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import type { JsonObject } from "../../core/json/value.ts";
import type { Attempt, Delivery } from "../../core/wire/delivery.ts";
import type { DeliveryCounts, Destination } from "../../core/wire/destination.ts";
import type { Watched } from "../monitor/monitor.ts";
import { iso } from "../time.ts";
import type { DeliveryRow, StoredDestination } from "./tables.ts";

const LISTED_ATTEMPTS = 10;

export function presentDelivery(row: DeliveryRow, latestAttempts = LISTED_ATTEMPTS): Delivery {
  const { id, seq, destination_id, request_id, request_seq, event_type, status, attempt_count } = row;
  return {
    ...{ id, seq, destination_id, request_id, request_seq, event_type, status },
    created_at: iso(row.created_at),
    next_attempt_at: status === "retrying" ? iso(row.due_at as number) : null,
    attempt_count,
    attempts: (JSON.parse(row.attempts) as Attempt[]).slice(-latestAttempts),
  };
}

/** As text, since a filter's exact numbers do not cross from the hub to the Worker. */
export function destinationJson(stored: StoredDestination, deliveries: DeliveryCounts, now: number): string {
  const { settings, breaker } = stored;
  const isProbing = isProbeDue(breaker, now) && deliveries.sending > 0;
  return stringifyJson({
    id: stored.id,
    created_at: iso(stored.createdAt),
    ...settings,
    filter: settings.filter === null ? null : (parseJson(settings.filter) as JsonObject),
    header_names: stored.headers.map(([name]) => name),
    breaker: {
      state: breaker.open ? (isProbing ? "probing" : "open") : "closed",
      failures: breaker.failures,
      probe_at: breaker.open && iso(breaker.open.probeAt),
    },
    deliveries,
  } satisfies Destination);
}

export function watched({ id, settings }: StoredDestination): Watched {
  return { id, label: settings.name || new URL(settings.url).host };
}
