import { database } from "../db/database.ts";
import { endingOf } from "../endpoints/life.ts";
import { endpointById } from "../endpoints/store.ts";
import type { Env } from "../env.ts";
import { canSend } from "../limits/anonymous.ts";
import { logFailure } from "../log.ts";
import type { Named } from "./channels/notice.ts";

const KEY = "monitor";

/** The endpoint as last read. It is known from the first rule or channel on. */
interface Mark {
  endpoint?: Named;
}

export interface Refreshed extends Named {
  last_seq: number;
  can_send: boolean;
}

/** The endpoint that is monitored. Its end empties the storage under a hub that lives on, and is noticed here. */
export class Subject {
  readonly #env: Env;
  readonly #storage: DurableObjectStorage;
  #wasMarked: boolean;

  constructor(env: Env, storage: DurableObjectStorage) {
    this.#env = env;
    this.#storage = storage;
    this.#wasMarked = this.#mark() !== undefined;
  }

  /** To be asked before a write. False once what was stored has gone. */
  admit(): boolean {
    if (this.#mark()) return true;
    if (this.#wasMarked) return false;
    this.#storage.kv.put(KEY, {} satisfies Mark);
    this.#wasMarked = true;
    return true;
  }

  remember({ id, slug, name }: Named): void {
    const known = this.#mark()?.endpoint;
    if (known?.name !== name) this.#storage.kv.put(KEY, { endpoint: { id, slug, name } } satisfies Mark);
    this.#wasMarked = true;
  }

  /**
   * Asks D1, and gives nothing if the endpoint has ended. If D1 fails, it gives the endpoint as last read, since alerts
   * matter most when things fail.
   */
  async refresh(): Promise<Refreshed | undefined> {
    const known = this.#mark()?.endpoint as Named;
    try {
      const row = await endpointById(database(this.#env), known.id);
      // The hub may have missed the news of a deletion, or have been written to after it.
      if (row.deleted_at !== null) await this.#storage.deleteAll();
      if (endingOf(row, Date.now()) || !this.#mark()) return undefined;
      this.remember(row);
      return { ...row, can_send: canSend(this.#env, row) };
    } catch (error) {
      logFailure("monitor", error);
      return { ...known, last_seq: 0, can_send: true };
    }
  }

  #mark(): Mark | undefined {
    return this.#storage.kv.get<Mark>(KEY);
  }
}
