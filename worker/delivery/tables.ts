import type { Breaker } from "../../core/delivery/breaker.ts";
import type { DeliveryStatus } from "../../core/wire/delivery.ts";
import type { Destination } from "../../core/wire/destination.ts";

export const TABLES = "delivery";

/** Add steps at the end, and change none. Times are milliseconds since 1970. */
export const STEPS = [
  `CREATE TABLE destinations (id TEXT PRIMARY KEY, json TEXT NOT NULL);
  CREATE TABLE deliveries (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    destination_id TEXT NOT NULL,
    request_id TEXT NOT NULL,
    request_seq INTEGER NOT NULL,
    event_type TEXT,
    is_large INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    status TEXT NOT NULL DEFAULT 'queued',
    queued_at INTEGER NOT NULL,
    due_at INTEGER,
    finished_at INTEGER,
    lease TEXT,
    lease_until INTEGER,
    by_hand INTEGER NOT NULL DEFAULT 0,
    is_orphan INTEGER NOT NULL DEFAULT 0,
    retries INTEGER NOT NULL DEFAULT 0,
    interruptions INTEGER NOT NULL DEFAULT 0,
    attempt_count INTEGER NOT NULL DEFAULT 0,
    attempts TEXT NOT NULL DEFAULT '[]'
  );
  CREATE INDEX deliveries_status ON deliveries (status, destination_id);
  CREATE INDEX deliveries_request ON deliveries (request_seq);
  CREATE INDEX deliveries_due ON deliveries (destination_id, by_hand, due_at) WHERE due_at IS NOT NULL;
  CREATE INDEX deliveries_finished ON deliveries (status, finished_at) WHERE finished_at IS NOT NULL`,
];

type Shown = Omit<Destination, "id" | "created_at" | "filter" | "header_names" | "breaker" | "deliveries">;

export interface Settings extends Shown {
  /** As JSON text, so that its numbers keep their digits. */
  filter: string | null;
}

/** Kept as JSON. A field that a later release adds is missing from those stored before. */
export interface StoredDestination {
  id: string;
  endpointId: string;
  createdAt: number;
  /** It gets the requests after this one. */
  afterSeq: number;
  settings: Settings;
  /** Pairs of a name and a sealed value. */
  headers: [string, string][];
  /** Sealed. */
  secret: string;
  previous: { secret: string; until: number } | null;
  breaker: Breaker;
}

/** SQLite gives a truth as 0 or 1. */
export type DeliveryRow = {
  seq: number;
  id: string;
  destination_id: string;
  request_id: string;
  request_seq: number;
  event_type: string | null;
  is_large: number;
  created_at: number;
  status: DeliveryStatus;
  /** When it was made, or last retried by hand. */
  queued_at: number;
  /** Set while it is queued or retrying, and only then. */
  due_at: number | null;
  /** Set while it is delivered or dead, and only then. */
  finished_at: number | null;
  /** Names the attempt under way. */
  lease: string | null;
  lease_until: number | null;
  /** Its next attempt was asked for by a person. */
  by_hand: number;
  /** Its request has been deleted. */
  is_orphan: number;
  /** How many of the destination's retry delays it has used. */
  retries: number;
  interruptions: number;
  attempt_count: number;
  /** A JSON array. */
  attempts: string;
};
