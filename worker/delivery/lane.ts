import { FAILURES_TO_OPEN } from "../../core/delivery/breaker.ts";
import { earliest } from "../time.ts";
import { type Context, tellChanged } from "./context.ts";
import { interrupted, type Report } from "./report.ts";
import { settle } from "./settle.ts";
import type { Store } from "./store.ts";
import type { DeliveryRow, StoredDestination } from "./tables.ts";

/** Beyond the destination's timeout: time to read, transform and sign the body, and to report. */
const LEASE_MARGIN_MS = 60_000;

/** One attempt, as the courier is given it. */
export interface Parcel extends Pick<DeliveryRow, "id" | "request_id" | "by_hand"> {
  lease: string;
  destination: StoredDestination;
}

export interface Visit {
  /** By lease. */
  reports: [string, Report][];
  /** The leases that the courier is still working on. Any other was lost with an earlier instance of it. */
  holding: string[];
  /** The most parcels that it will take. */
  room: number;
}

interface Orders {
  parcels: Parcel[];
  /** When to come back, if no attempt has ended by then. Null if there is nothing to come back for. */
  nextAt: number | null;
}

type Waiting = Pick<DeliveryRow, "seq" | "by_hand"> & { due_at: number };

const WAITING = "SELECT seq, by_hand, due_at FROM deliveries WHERE destination_id = ?";
const FIRST_WITH_STATUS = `${WAITING} AND status = ? ORDER BY seq LIMIT 1`;
const FIRST_DUE = `${WAITING} AND by_hand = ? AND due_at IS NOT NULL ORDER BY due_at, seq LIMIT 1`;

function underWay(store: Store, destinationId: string): DeliveryRow[] {
  return store.run("SELECT * FROM deliveries WHERE status = 'sending' AND destination_id = ?", destinationId);
}

/** The delivery that goes next, and when. Undefined if there is none, or it must wait for an attempt to end. */
function nextInLine(
  store: Store,
  { id, settings, breaker }: StoredDestination,
): { seq: number; at: number } | undefined {
  // Each failure narrows the lane, so that it is down to a single probe by the time the breaker opens.
  const width = settings.ordered ? 1 : Math.max(FAILURES_TO_OPEN - breaker.failures, 1);
  const sending = underWay(store, id);
  // Couriers can share an isolate, and so its memory.
  if (settings.paused || sending.length >= width || sending.some((row) => row.is_large)) return undefined;

  const first = (query: string, kinds: unknown[]) => kinds.flatMap((kind) => store.run<Waiting>(query, id, kind));
  const candidates = settings.ordered
    ? first(FIRST_WITH_STATUS, ["queued", "retrying"])
        .sort((a, b) => a.seq - b.seq)
        .slice(0, 1)
    : first(FIRST_DUE, [1, 0]);
  const probeAt = breaker.open?.probeAt ?? 0;
  return candidates
    .map(({ seq, by_hand, due_at }) => ({ seq, at: by_hand ? due_at : Math.max(due_at, probeAt) }))
    .sort((a, b) => a.at - b.at)[0];
}

/** When the destination's courier has something to do, or with `now`, should show that it still holds its leases. */
export function dueAt(store: Store, destination: StoredDestination, now?: number): number | null {
  const leases = underWay(store, destination.id).map((row) => now ?? row.lease_until);
  return earliest([nextInLine(store, destination)?.at, ...leases]);
}

function claim(context: Context, destination: StoredDestination, seq: number, now: number): Parcel {
  const lease = crypto.randomUUID();
  const lease_until = Math.ceil(now + destination.settings.timeout_seconds * 1000 + LEASE_MARGIN_MS);
  const row = context.store.updateDelivery({ seq }, { status: "sending", due_at: null, lease, lease_until });
  tellChanged(context, [row]);
  if (destination.breaker.open && !row.by_hand) context.tellOwners({ type: "destinations.updated" });
  return { id: row.id, request_id: row.request_id, by_hand: row.by_hand, lease, destination };
}

/** Takes a courier's reports and gives it more to send. A report that comes twice, or after its lease, is ignored. */
export function exchange(context: Context, destinationId: string, visit: Visit, now: number): Orders {
  const { store } = context;
  const reports = new Map(visit.reports);
  const sending = new Map(underWay(store, destinationId).map((row) => [row.lease as string, row]));
  for (const [lease, row] of sending) {
    const isHeld = visit.holding.includes(lease) && now < (row.lease_until as number);
    if (!reports.has(lease) && !isHeld) reports.set(lease, interrupted(now));
  }
  for (const [lease, report] of reports) {
    const row = sending.get(lease);
    if (row) settle(context, row, report, now);
  }

  const destination = store.destination(destinationId);
  if (!destination) return { parcels: [], nextAt: null };
  const parcels: Parcel[] = [];
  while (parcels.length < visit.room) {
    const next = nextInLine(store, destination);
    if (!next || next.at > now) break;
    parcels.push(claim(context, destination, next.seq, now));
  }
  return { parcels, nextAt: dueAt(store, destination) };
}
