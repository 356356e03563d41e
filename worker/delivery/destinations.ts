import { CLOSED } from "../../core/delivery/breaker.ts";
import {
  DEFAULT_DELIVERY_TIMEOUT_SECONDS,
  DEFAULT_RETRY_DELAYS_SECONDS,
  MAX_DESTINATION_HEADERS,
  MAX_DESTINATIONS,
} from "../../core/wire/limits.ts";
import { invalidSettings, Refusal } from "../http/refusal.ts";
import type { Context } from "./context.ts";
import { watched } from "./present.ts";
import type { Store } from "./store.ts";
import type { Settings, StoredDestination } from "./tables.ts";

/** Changes as the Worker has checked and sealed them. A header's value is null to remove it. */
export interface Changes {
  settings: Partial<Settings>;
  headers: [string, string | null][];
}

export type Origin = Pick<StoredDestination, "id" | "endpointId" | "afterSeq" | "secret">;

const DEFAULTS: Settings = {
  name: null,
  url: "",
  append_path: true,
  method: null,
  filter: null,
  transform: null,
  ordered: false,
  paused: false,
  signing: "hookdiff",
  timeout_seconds: DEFAULT_DELIVERY_TIMEOUT_SECONDS,
  retry_delays_seconds: DEFAULT_RETRY_DELAYS_SECONDS,
};

function changed(destination: StoredDestination, changes: Changes): StoredDestination {
  const settings = { ...destination.settings, ...changes.settings };
  const merged = new Map([...destination.headers, ...changes.headers]);
  const headers = [...merged].filter((header): header is [string, string] => header[1] !== null);
  if (headers.length > MAX_DESTINATION_HEADERS) {
    throw invalidSettings(`A destination may have ${MAX_DESTINATION_HEADERS} extra headers.`);
  }
  if (settings.transform !== null && (settings.method === "GET" || settings.method === "HEAD")) {
    throw invalidSettings(`A transform makes a body, which a ${settings.method} cannot carry.`);
  }
  return { ...destination, settings, headers };
}

export function findDestination(store: Store, id: string): StoredDestination {
  const destination = store.destination(id.toLowerCase());
  if (destination) return destination;
  throw new Refusal(404, "destination_not_found", "This endpoint has no such destination. It may have been deleted.");
}

/** A second call with the same id adds nothing. */
export function addDestination({ store }: Context, origin: Origin, changes: Changes, now: number): StoredDestination {
  if (store.destinations().filter(({ id }) => id !== origin.id).length >= MAX_DESTINATIONS) {
    const message = `An endpoint may have ${MAX_DESTINATIONS} destinations. Delete one first.`;
    throw new Refusal(409, "too_many_destinations", message);
  }
  const blank = { ...origin, createdAt: now, settings: DEFAULTS, headers: [], previous: null, breaker: CLOSED };
  const destination = changed(blank, changes);
  store.open();
  store.saveDestination(destination);
  return destination;
}

export function changeDestination(
  { store, monitor }: Context,
  id: string,
  changes: Changes,
  now: number,
): StoredDestination {
  const before = findDestination(store, id);
  const destination = changed(before, changes);
  const { failures, open } = before.breaker;
  if (destination.settings.url !== before.settings.url) {
    destination.breaker = CLOSED;
    if (open) monitor.breakerClosed(watched(destination), now);
  } else if (open && before.settings.paused && !destination.settings.paused) {
    // Time spent paused says nothing about the target, and must not count against those that waited.
    destination.breaker = { failures, open: { since: now, probeAt: now, probes: 0 } };
  }
  store.saveDestination(destination);
  return destination;
}

export function rotateSecret(
  { store }: Context,
  id: string,
  secret: string,
  overlapMs: number,
  now: number,
): StoredDestination {
  const before = findDestination(store, id);
  if (before.secret === secret) return before;
  const previous = overlapMs > 0 ? { secret: before.secret, until: now + overlapMs } : null;
  const destination = { ...before, secret, previous };
  store.saveDestination(destination);
  return destination;
}

export function removeDestination({ store, monitor }: Context, id: string, now: number): void {
  const destination = findDestination(store, id);
  store.run("DELETE FROM deliveries WHERE destination_id = ?", destination.id);
  store.run("DELETE FROM destinations WHERE id = ?", destination.id);
  monitor.destinationDeleted(destination.id, now);
}
