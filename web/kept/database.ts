import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { Learned } from "../../core/shapes/model.ts";
import type { RequestSummary } from "../../core/wire/request.ts";

/** The stored format. */
export interface KeptRequest {
  endpoint_id: string;
  seq: number;
  summary: RequestSummary;
  /** The whole request as JSON text, in which numbers keep their digits. */
  json: string;
  /** Of a compressed body. */
  decoded_base64?: string;
}

interface KeptShape {
  endpoint_id: string;
  /** The empty string stands for none. */
  event_type: string;
  last_seq: number;
  learned: Learned;
}

interface Schema extends DBSchema {
  requests: { key: [string, number]; value: KeptRequest };
  shapes: { key: [string, string]; value: KeptShape };
}

export type KeptDatabase = IDBPDatabase<Schema>;

let opening: Promise<KeptDatabase> | undefined;

export function keptDatabase(): Promise<KeptDatabase> {
  opening ??= openDB<Schema>("hookdiff", 1, {
    upgrade(db) {
      db.createObjectStore("requests", { keyPath: ["endpoint_id", "seq"] });
      db.createObjectStore("shapes", { keyPath: ["endpoint_id", "event_type"] });
    },
  }).then((db) => {
    // A newer page cannot upgrade the database while this one holds it open.
    db.addEventListener("versionchange", () => {
      db.close();
      opening = undefined;
    });
    return db;
  });
  return opening;
}

/** An array sorts after every number and string. */
export function allOf(endpointId: string): IDBKeyRange {
  return IDBKeyRange.bound([endpointId], [endpointId, []]);
}

export function through(endpointId: string, seq: number): IDBKeyRange {
  return IDBKeyRange.bound([endpointId], [endpointId, seq]);
}

export async function dropKept(endpointId: string): Promise<void> {
  const db = await keptDatabase();
  await Promise.all([db.delete("requests", allOf(endpointId)), db.delete("shapes", allOf(endpointId))]);
}
