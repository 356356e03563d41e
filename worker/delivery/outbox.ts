import type { DeliveryCounts } from "../../core/wire/destination.ts";
import { database } from "../db/database.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { PAUSE_BETWEEN_TURNS_MS, wakeBy } from "../hub/alarm.ts";
import type { ChunkStore } from "../hub/chunk-store.ts";
import { Turns } from "../hub/turns.ts";
import { logFailure } from "../log.ts";
import { retrying } from "../retry.ts";
import { earliest } from "../time.ts";
import type { Context } from "./context.ts";
import { Dispatcher } from "./dispatcher.ts";
import { orphan, pruneByAge, pruneTimes } from "./history.ts";
import { dueAt } from "./lane.ts";
import { Store } from "./store.ts";

/** Set while the hub's alarm has requests to dispatch or couriers to wake. */
const UNFINISHED = "outbox-unfinished";
const PAUSE_AFTER_FAILURE_MS = 5000;

interface OutboxHost extends Omit<Context, "store"> {
  env: Env;
  storage: DurableObjectStorage;
  chunks: ChunkStore;
}

/** The hub's side of delivery: it queues requests for destinations, and wakes the couriers that send them. */
export class Outbox {
  readonly context: Context;
  readonly dispatcher: Dispatcher;
  readonly #host: OutboxHost;
  readonly #store: Store;
  /** Apart from the feed's, so that neither waits for the other. */
  readonly #turns = new Turns();
  #isClosed = false;

  constructor(host: OutboxHost) {
    this.#host = host;
    this.#store = new Store(host.storage);
    this.context = { store: this.#store, monitor: host.monitor, tellOwners: host.tellOwners };
    this.dispatcher = new Dispatcher(this.context, host.storage, database(host.env), host.chunks);
  }

  /** For a change to the destinations or a retry, which must not fall in the middle of a dispatch or a trim. */
  inTurn<T>(change: () => T): Promise<T> {
    return this.#turns.take(async () => {
      if (this.#isClosed) throw new Refusal(404, "endpoint_not_found", "This endpoint has ended.");
      return change();
    });
  }

  /** Once this resolves, nothing more is stored, and the hub can be emptied. */
  close(): Promise<void> {
    return this.#turns.take(async () => {
      this.#isClosed = true;
    });
  }

  async dispatchThrough(seq: number, handed?: RequestRow[]): Promise<void> {
    const given = await this.#dispatch(seq, handed);
    if (given.length > 0) await this.wakeCouriers(given);
  }

  /** Runs `work` while no delivery can be made or retried. Any request after the `seq` it is given may yet get one. */
  async whenDispatched<T>(seq: number, work: (dispatchedSeq: number) => Promise<T>): Promise<T> {
    await this.dispatchThrough(seq);
    return this.#turns.take(() => work(this.dispatcher.dispatchedSeq()));
  }

  /** The requests in this range that are still to be delivered. */
  awaited(afterSeq: number, throughSeq: number): Set<number> {
    const query =
      "SELECT request_seq FROM deliveries WHERE request_seq > ? AND request_seq <= ? AND finished_at IS NULL";
    return new Set(Array.from(this.#store.scan(query, afterSeq, throughSeq), (row) => row.request_seq));
  }

  requestsRemoved(seqs: number[], now: number): Promise<void> {
    orphan(this.context, seqs, now);
    // An ordered destination may have been waiting for one of them.
    return this.wakeCouriers();
  }

  /** For the hub's alarm. */
  async resume(): Promise<void> {
    if (!this.#host.storage.kv.delete(UNFINISHED)) return;
    await this.#dispatch(Number.POSITIVE_INFINITY);
    await this.wakeCouriers();
  }

  /** For the sweep, which takes nothing on trust: not a hand-off, an alarm or a courier. */
  async catchUp(lastSeq: number, now: number): Promise<void> {
    await this.resume();
    await this.#dispatch(lastSeq);
    await this.wakeCouriers(undefined, now);
    if (pruneByAge(this.#store, now) > 0) this.context.tellOwners({ type: "destinations.updated" });
  }

  /** When the sweep should look again. */
  dueAt(now: number): number | null {
    if (this.#host.storage.kv.get(UNFINISHED)) return now;
    const lanes = this.#store.destinations().map((destination) => dueAt(this.#store, destination, now));
    return earliest([...lanes, ...pruneTimes(this.#store)]);
  }

  counts(): DeliveryCounts {
    return this.#store.counts();
  }

  /** Those of these destinations, or of all, that have work. With `checkAt`, also those that should be at work. */
  async wakeCouriers(ids?: string[], checkAt?: number): Promise<void> {
    const chosen = this.#store.destinations().filter(({ id }) => ids?.includes(id) ?? true);
    const waking = chosen.map(async (destination) => {
      const { id, endpointId } = destination;
      const at = dueAt(this.#store, destination, checkAt);
      if (at !== null) await retrying(() => this.#host.env.COURIERS.getByName(id).wake({ id, endpointId }, at));
    });
    await Promise.all(waking).catch((error) => this.#failed("wake", error));
  }

  /** Resolves to the destinations that were given deliveries. */
  async #dispatch(seq: number, handed?: RequestRow[]): Promise<string[]> {
    try {
      const { destinationIds, hasMore } = await this.#turns.take(() => this.dispatcher.through(seq, handed));
      if (hasMore) await this.#goOnIn(PAUSE_BETWEEN_TURNS_MS);
      return destinationIds;
    } catch (error) {
      await this.#failed("dispatch", error);
      return [];
    }
  }

  #failed(during: string, error: unknown): Promise<void> {
    logFailure(during, error);
    return this.#goOnIn(PAUSE_AFTER_FAILURE_MS);
  }

  async #goOnIn(ms: number): Promise<void> {
    if (this.#isClosed) return;
    this.#host.storage.kv.put(UNFINISHED, true);
    await wakeBy(this.#host.storage, Date.now() + ms);
  }
}
