import { hasTables, migrateTables } from "../hub/tables.ts";

const NAME = "monitor";

// A `record` is JSON. The columns beside it are what rows are found by.
export const STEPS = [
  `CREATE TABLE incidents (
     seq INTEGER PRIMARY KEY, id TEXT NOT NULL, status TEXT NOT NULL, destination_id TEXT NOT NULL, due_at INTEGER,
     record TEXT NOT NULL);
   CREATE INDEX incidents_status ON incidents (status, destination_id);
   CREATE TABLE open_breakers (destination_id TEXT PRIMARY KEY) WITHOUT ROWID;
   CREATE TABLE alert_rules (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, due_at INTEGER, record TEXT NOT NULL);
   CREATE TABLE channels (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, record TEXT NOT NULL);
   CREATE TABLE notices (
     seq INTEGER PRIMARY KEY AUTOINCREMENT, channel_id TEXT NOT NULL, due_at INTEGER NOT NULL,
     attempts INTEGER NOT NULL DEFAULT 0, record TEXT NOT NULL);
   CREATE INDEX notices_channel ON notices (channel_id);`,
];

/** The monitor's tables, which only `insert` makes. Until then, and after the endpoint's end, they read as empty. */
export class Tables {
  readonly #storage: DurableObjectStorage;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  insert(query: string, ...values: SqlStorageValue[]): void {
    migrateTables(this.#storage, NAME, STEPS);
    this.#storage.sql.exec(query, ...values);
  }

  run<Row extends Record<string, SqlStorageValue>>(query: string, ...values: SqlStorageValue[]): Row[] {
    if (!hasTables(this.#storage, NAME)) return [];
    migrateTables(this.#storage, NAME, STEPS);
    return this.#storage.sql.exec<Row>(query, ...values).toArray();
  }

  records<T>(query: string, ...values: SqlStorageValue[]): T[] {
    return this.run<{ record: string }>(query, ...values).map(({ record }) => JSON.parse(record));
  }

  /** For a query that selects one number, as `n`. */
  number(query: string, ...values: SqlStorageValue[]): number | null {
    return this.run<{ n: number | null }>(query, ...values)[0]?.n ?? null;
  }
}
