import { unpackBody } from "../bodies/storage.ts";
import type { Database } from "../db/database.ts";
import type { RequestRow } from "../db/schema.ts";
import type { ChunkStore } from "../hub/chunk-store.ts";
import { comeNext, readAfter } from "../hub/cursor.ts";
import { isOmitted } from "../requests/present.ts";
import { type Context, tellChanged } from "./context.ts";
import { pruneByCount } from "./history.ts";
import { unanswered } from "./report.ts";
import { type Match, matchesOf, readsBody, routeTo } from "./routing.ts";
import { record } from "./settle.ts";
import type { DeliveryRow } from "./tables.ts";

const CURSOR = "dispatched";
const PAGE_BYTES = 4 * 1024 * 1024;
const LARGE_BYTES = 256 * 1024;
const DELIVERIES_BETWEEN_PRUNES = 1000;

const UNSURE =
  "The filter needs a field that is not in the first MiB of the body, which is all that it reads. A retry sends the request unfiltered.";

const INSERT = `
  INSERT INTO deliveries (id, destination_id, request_id, request_seq, event_type, is_large, created_at, queued_at, due_at)
  VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?7, ?7) RETURNING *`;

interface Dispatched {
  /** The destinations that were given deliveries. */
  destinationIds: string[];
  hasMore: boolean;
}

/** Turns requests into deliveries in order, once for each destination. Calls must take turns with changes to those. */
export class Dispatcher {
  readonly #context: Context;
  readonly #storage: DurableObjectStorage;
  readonly #db: Database;
  readonly #chunks: ChunkStore;

  constructor(context: Context, storage: DurableObjectStorage, db: Database, chunks: ChunkStore) {
    this.#context = context;
    this.#storage = storage;
    this.#db = db;
    this.#chunks = chunks;
  }

  /** For the first destination. The cursor stands still while there is none. */
  startAfter(seq: number): void {
    this.#storage.kv.put(CURSOR, seq);
  }

  dispatchedSeq(): number {
    const hasDestinations = this.#context.store.destinations().length > 0;
    return hasDestinations ? (this.#storage.kv.get(CURSOR) as number) : Number.POSITIVE_INFINITY;
  }

  /** Goes up to `seq` or beyond, but a page at most. After a failure, the next call starts from the same place. */
  async through(seq: number, handed: RequestRow[] = []): Promise<Dispatched> {
    const routes = this.#context.store.destinations().map(routeTo);
    const cursor = this.#storage.kv.get(CURSOR) as number;
    if (!routes[0] || cursor >= seq) return { destinationIds: [], hasMore: false };

    const withBodies = routes.some(readsBody);
    const isNext = comeNext(handed, cursor) && !(withBodies && handed.some(isOmitted));
    const { rows, throughSeq, hasMore } = isNext
      ? { rows: handed, throughSeq: seq, hasMore: false }
      : await readAfter(this.#db, routes[0].destination.endpointId, cursor, { maxBytes: PAGE_BYTES, withBodies });
    const matched: [RequestRow, Match[]][] = [];
    for (const row of rows) matched.push([row, await matchesOf(routes, row, (each) => this.#startOf(each))]);

    const made = this.#context.store.atomically(() => {
      this.#storage.kv.put(CURSOR, throughSeq);
      return matched.flatMap(([row, matches]) => matches.map((match) => this.#make(row, match, Date.now())));
    });
    tellChanged(this.#context, made);
    return { destinationIds: [...new Set(made.map((row) => row.destination_id))], hasMore };
  }

  #startOf(row: RequestRow): Uint8Array {
    return row.body_storage === "chunks" ? new Uint8Array(this.#chunks.read(row.id, 0)) : unpackBody(row);
  }

  #make(request: RequestRow, { destination, isUnsure }: Match, now: number): DeliveryRow {
    const { store } = this.#context;
    const isLarge = Number(Math.max(request.body_size, request.decoded_size ?? 0) > LARGE_BYTES);
    const values = [crypto.randomUUID(), destination.id, request.id, request.seq, request.event_type, isLarge, now];
    const row = store.run(INSERT, ...values)[0] as DeliveryRow;
    if (row.seq % DELIVERIES_BETWEEN_PRUNES === 0) pruneByCount(store);
    return isUnsure ? record(this.#context, destination, row, unanswered("unsendable", UNSURE, now), now) : row;
  }
}
