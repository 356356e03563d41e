import { database } from "../db/database.ts";
import { endpoints } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { callHub } from "../hub/calls.ts";
import { logFailure } from "../log.ts";
import { reachedBy } from "./reach.ts";

/** An invocation may make 1,000 calls on the free plan. */
const MAX_WATCHES_PER_TURN = 200;

interface Entry {
  id: string;
  slug: string;
  /** Its hub has been asked to pass its news on. */
  isWatched: boolean;
}

/** The endpoints that an account's sockets may hear of, by id. They are all that its hub stores. */
export class Followed {
  readonly #env: Env;
  readonly #kv: SyncKvStorage;

  constructor(env: Env, storage: DurableObjectStorage) {
    this.#env = env;
    this.#kv = storage.kv;
  }

  get(endpointId: string): Entry | undefined {
    return this.#kv.get(endpointId);
  }

  drop(endpointId: string): void {
    this.#kv.delete(endpointId);
  }

  /** Makes them those that D1 now gives the account. Resolves to the ones that came or went. */
  async refresh(accountId: string): Promise<Entry[]> {
    const named = database(this.#env).select({ id: endpoints.id, slug: endpoints.slug }).from(endpoints);
    const reached = await named.where(reachedBy(this.#env, accountId));
    const ids = new Set(reached.map(({ id }) => id));
    const gone = this.#all().filter(({ id }) => !ids.has(id));
    const added = reached.filter(({ id }) => !this.get(id)).map((each) => ({ ...each, isWatched: false }));
    for (const { id } of gone) this.drop(id);
    for (const entry of added) this.#kv.put(entry.id, entry);
    return [...gone, ...added];
  }

  /** Asks the hubs that have not been asked. Resolves to whether any are left. */
  async watch(accountId: string): Promise<boolean> {
    const unwatched = () => this.#all().filter(({ isWatched }) => !isWatched);
    const asking = unwatched()
      .slice(0, MAX_WATCHES_PER_TURN)
      .map(async (entry) => {
        await callHub(this.#env, entry.id, (hub) => hub.watch(accountId, entry.id));
        if (this.get(entry.id)) this.#kv.put(entry.id, { ...entry, isWatched: true });
      });
    await Promise.all(asking.map((each) => each.catch((error) => logFailure("hand-off", error))));
    return unwatched().length > 0;
  }

  #all(): Entry[] {
    return Array.from(this.#kv.list<Entry>(), ([, entry]) => entry);
  }
}
