import { inArray } from "drizzle-orm";
import type { Database } from "../db/database.ts";
import { requests } from "../db/schema.ts";
import { logFailure } from "../log.ts";
import { HOUR_MS } from "../time.ts";
import { wakeBy } from "./alarm.ts";

/** How long after its last chunk a body may wait for its row. */
const FIRST_AUDIT_MS = HOUR_MS;
const LATER_AUDIT_MS = 24 * HOUR_MS;

/** D1 binds 100 parameters at most. */
const AUDIT_BODIES = 100;

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS bodies (request_id TEXT PRIMARY KEY, audit_at INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS chunks (
    request_id TEXT NOT NULL, position INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (request_id, position)
  )`;

/** The bodies that are too large for a D1 row. No transaction spans both stores, so an audit removes orphans. */
export class ChunkStore {
  readonly #storage: DurableObjectStorage;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  /** Tables are made on first use: an object that stores nothing costs nothing once it sleeps. */
  #run<Row extends Record<string, SqlStorageValue>>(query: string, ...values: unknown[]): SqlStorageCursor<Row> {
    this.#storage.sql.exec(SCHEMA);
    return this.#storage.sql.exec<Row>(query, ...values);
  }

  async write(requestId: string, position: number, bytes: Uint8Array): Promise<void> {
    // A sender can stall for so long that the audit takes the start of its body. The rest must not pass for the whole.
    const earlier = this.#run("SELECT 1 FROM bodies WHERE request_id = ?", requestId).toArray();
    if (position > 0 && earlier.length === 0) throw new Error("The start of this body is no longer stored.");

    const auditAt = Date.now() + FIRST_AUDIT_MS;
    this.#run("REPLACE INTO bodies VALUES (?, ?)", requestId, auditAt);
    this.#run("REPLACE INTO chunks VALUES (?, ?, ?)", requestId, position, bytes);
    await wakeBy(this.#storage, auditAt);
  }

  read(requestId: string, position: number): ArrayBuffer {
    const query = "SELECT bytes FROM chunks WHERE request_id = ? AND position = ?";
    return this.#run<{ bytes: ArrayBuffer }>(query, requestId, position).one().bytes;
  }

  drop(requestId: string): void {
    if (!this.#hasTables()) return;
    this.#run("DELETE FROM chunks WHERE request_id = ?", requestId);
    this.#run("DELETE FROM bodies WHERE request_id = ?", requestId);
  }

  /** The hub may be emptied at any time, and neither an audit nor a late drop may make the tables again. */
  #hasTables(): boolean {
    return this.#storage.sql.exec("SELECT 1 FROM sqlite_master WHERE name = 'bodies'").toArray().length > 0;
  }

  /** Drops the bodies that are due and have no row, whether an upload broke off or news of a deletion was lost. */
  async audit(db: Database, now: number): Promise<void> {
    const isDue = "SELECT request_id AS id FROM bodies WHERE audit_at <= ? LIMIT ?";
    const due = () =>
      this.#hasTables() ? Array.from(this.#run<{ id: string }>(isDue, now, AUDIT_BODIES), ({ id }) => id) : [];
    const asked = due();
    try {
      const rows =
        asked.length > 0 ? await db.select({ id: requests.id }).from(requests).where(inArray(requests.id, asked)) : [];
      // An upload that went on while D1 was asked is no longer due.
      for (const id of due().filter((id) => asked.includes(id))) {
        if (!rows.some((row) => row.id === id)) this.drop(id);
        else this.#run("UPDATE bodies SET audit_at = ? WHERE request_id = ?", now + LATER_AUDIT_MS, id);
      }
    } catch (error) {
      // The runtime gives up on an alarm that keeps throwing.
      logFailure("audit", error);
      return wakeBy(this.#storage, now + FIRST_AUDIT_MS);
    }
    if (!this.#hasTables()) return;
    const { next } = this.#run<{ next: number | null }>("SELECT min(audit_at) AS next FROM bodies").one();
    if (next !== null) await wakeBy(this.#storage, next);
  }
}
