import type { DeliveryCounts } from "../../core/wire/destination.ts";
import { hasTables, migrateTables } from "../hub/tables.ts";
import { type DeliveryRow, STEPS, type StoredDestination, TABLES } from "./tables.ts";

type Row = Record<string, SqlStorageValue>;

/** The hub's destinations and deliveries. Until `open`, and after the hub is emptied, every query finds nothing. */
export class Store {
  readonly #storage: DurableObjectStorage;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  open(): void {
    migrateTables(this.#storage, TABLES, STEPS);
  }

  /** Rows are read as they are asked for. */
  scan<Found extends Row = DeliveryRow>(query: string, ...values: unknown[]): Iterable<Found> {
    if (!hasTables(this.#storage, TABLES)) return [];
    this.open();
    return this.#storage.sql.exec<Found>(query, ...values);
  }

  run<Found extends Row = DeliveryRow>(query: string, ...values: unknown[]): Found[] {
    return [...this.scan<Found>(query, ...values)];
  }

  /** Gives how many rows an UPDATE or a DELETE changed. */
  change(query: string, ...values: unknown[]): number {
    this.run(query, ...values);
    return this.run<{ count: number }>("SELECT changes() AS count")[0]?.count ?? 0;
  }

  atomically<T>(work: () => T): T {
    return this.#storage.transactionSync(work);
  }

  /** Oldest first. */
  destinations(): StoredDestination[] {
    return this.run<{ json: string }>("SELECT json FROM destinations ORDER BY rowid").map(({ json }) =>
      JSON.parse(json),
    );
  }

  destination(id: string): StoredDestination | undefined {
    const [row] = this.run<{ json: string }>("SELECT json FROM destinations WHERE id = ?", id);
    return row && JSON.parse(row.json);
  }

  saveDestination(destination: StoredDestination): void {
    const upsert = "INSERT INTO destinations VALUES (?1, ?2) ON CONFLICT DO UPDATE SET json = ?2";
    this.run(upsert, destination.id, JSON.stringify(destination));
  }

  delivery(id: string): DeliveryRow | undefined {
    return this.run("SELECT * FROM deliveries WHERE id = ?", id)[0];
  }

  updateDelivery({ seq }: Pick<DeliveryRow, "seq">, changes: Partial<DeliveryRow>): DeliveryRow {
    const columns = Object.keys(changes).map((name) => `${name} = ?`);
    const update = `UPDATE deliveries SET ${columns.join(", ")} WHERE seq = ? RETURNING *`;
    return this.run(update, ...Object.values(changes), seq)[0] as DeliveryRow;
  }

  /** Of one destination, or of all. */
  counts(destinationId?: string): DeliveryCounts {
    const counts = { queued: 0, sending: 0, retrying: 0, delivered: 0, dead: 0 };
    const count = `SELECT count(*) AS count FROM deliveries WHERE status = ?${destinationId ? " AND destination_id = ?" : ""}`;
    for (const status of Object.keys(counts) as (keyof DeliveryCounts)[]) {
      const values = destinationId ? [status, destinationId] : [status];
      counts[status] = this.run<{ count: number }>(count, ...values)[0]?.count ?? 0;
    }
    return counts;
  }
}
