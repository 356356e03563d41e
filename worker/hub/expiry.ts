import type { Database } from "../db/database.ts";
import { endpointById, retireEndpoint } from "../endpoints/store.ts";
import { SLICE_ROWS } from "../requests/clear.ts";
import { PAUSE_BETWEEN_TURNS_MS, wakeBy } from "./alarm.ts";

const PLAN = "expiry";

/** When to ask D1, which alone knows whether the lifetime has been changed since. */
interface Plan {
  endpointId: string;
  at: number;
}

interface Expiring {
  dismissSockets(): void;
  /** Resolves to the number of requests removed. */
  clearSlice(endpointId: string, throughSeq: number): Promise<number>;
  empty(): Promise<void>;
}

/** Empties an expired endpoint, a slice for each alarm. Calls must take turns. */
export class Expiry {
  readonly #storage: DurableObjectStorage;
  readonly #db: Database;
  readonly #hub: Expiring;

  constructor(storage: DurableObjectStorage, db: Database, hub: Expiring) {
    this.#storage = storage;
    this.#db = db;
    this.#hub = hub;
  }

  /** Two changes can arrive in either order, so a plan is only ever brought forward. */
  plan(endpointId: string, time: number): Promise<void> {
    const at = Math.min(time, this.#storage.kv.get<Plan>(PLAN)?.at ?? time);
    this.#storage.kv.put(PLAN, { endpointId, at } satisfies Plan);
    return wakeBy(this.#storage, at);
  }

  dueAt(): number | undefined {
    return this.#storage.kv.get<Plan>(PLAN)?.at;
  }

  async resume(now: number): Promise<void> {
    const plan = this.#storage.kv.get<Plan>(PLAN);
    if (!plan) return;
    if (now < plan.at) return wakeBy(this.#storage, plan.at);
    await this.#check(plan.endpointId, now);
  }

  async #check(endpointId: string, now: number): Promise<void> {
    const { expires_at, last_seq } = await endpointById(this.#db, endpointId);
    if (expires_at === null || now < expires_at) {
      this.#storage.kv.delete(PLAN);
      if (expires_at !== null) await this.plan(endpointId, expires_at);
      return;
    }
    this.#hub.dismissSockets();
    const removed = await this.#hub.clearSlice(endpointId, last_seq);
    if (removed === SLICE_ROWS) return wakeBy(this.#storage, now + PAUSE_BETWEEN_TURNS_MS);
    await retireEndpoint(this.#db, endpointId, "expired");
    await this.#hub.empty();
  }
}
