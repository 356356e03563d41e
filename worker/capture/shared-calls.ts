/** A call that has taken this long holds up no other. Its request may also have been ended by the runtime. */
export const PATIENCE_MS = 500;

/** Within the 30 seconds that a Worker may go on after its sender has left. */
export const DEADLINE_MS = 25_000;

/** While calls are being shared, those just answered are about to ask again. */
const GATHER_MS = 2;

/** Makes one call for all the items, and gives a result for each. */
export type Call<Item, Result> = (items: Item[]) => Promise<Result[]>;

interface Waiter<Item, Result> {
  item: Item;
  weight: number;
  outcome?: PromiseSettledResult<Result>;
  wake?(): void;
}

/** The runtime ends a request that waits on another's promise alone, so each holds a timer of its own. */
function pause(waiter: Waiter<unknown, unknown>, ms: number): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  return new Promise<void>((resolve) => {
    timer = setTimeout(resolve, ms);
    waiter.wake = resolve;
  }).then(() => clearTimeout(timer));
}

/**
 * Requests that come while a call is under way share the next one. One of them makes it, so a lone request
 * waits for nothing, and none makes more than one call from its allowance.
 */
export class SharedCalls<Item, Result> {
  readonly #waiting = new Set<Waiter<Item, Result>>();
  #isBusy = false;
  #wasShared = false;

  /** `weight` is the share of one call that the item takes up. The caller keeps its request alive until this settles. */
  async join(item: Item, weight: number, call: Call<Item, Result>): Promise<Result> {
    const waiter: Waiter<Item, Result> = { item, weight };
    this.#waiting.add(waiter);
    if (this.#isBusy) await pause(waiter, PATIENCE_MS);
    if (this.#waiting.has(waiter)) await this.#lead(waiter, call);
    else if (!waiter.outcome) await pause(waiter, DEADLINE_MS);
    if (!waiter.outcome) throw new Error("A shared call did not end.");
    if (waiter.outcome.status === "rejected") throw waiter.outcome.reason;
    return waiter.outcome.value;
  }

  async #lead(leader: Waiter<Item, Result>, call: Call<Item, Result>): Promise<void> {
    this.#isBusy = true;
    this.#waiting.delete(leader);
    if (this.#wasShared) await pause(leader, GATHER_MS);
    const taken = [leader];
    let room = 1 - leader.weight;
    for (const waiter of this.#waiting) {
      room -= waiter.weight;
      if (room < 0) break;
      this.#waiting.delete(waiter);
      taken.push(waiter);
    }

    this.#wasShared = taken.length > 1;
    const [all] = await Promise.allSettled([call(taken.map(({ item }) => item))]);
    for (const [at, waiter] of taken.entries()) {
      waiter.outcome = all.status === "rejected" ? all : { ...all, value: all.value[at] as Result };
      waiter.wake?.();
    }
    const [next] = this.#waiting;
    this.#isBusy = next !== undefined;
    next?.wake?.();
  }
}
