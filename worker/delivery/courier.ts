import { DurableObject } from "cloudflare:workers";
import type { Env } from "../env.ts";
import { wakeBy } from "../hub/alarm.ts";
import { Turns } from "../hub/turns.ts";
import { logFailure } from "../log.ts";
import { attempt } from "./attempt.ts";
import { askOutbox } from "./desk.ts";
import type { Parcel } from "./lane.ts";
import type { Report } from "./report.ts";
import type { StoredDestination } from "./tables.ts";

type Employer = Pick<StoredDestination, "id" | "endpointId">;

const EMPLOYER = "destination";

/** On the free plan an invocation has 50 fetches, 50 D1 queries and 1,000 calls to objects, one for each chunk read. */
const ATTEMPTS_PER_ALARM = 10;
const PAUSE_AFTER_FAILURE_MS = 5000;

/**
 * One per destination, named by its id. An object has one alarm and six connections, so a target that hangs can use up
 * only its own courier's. The hub holds the queue: a courier stores nothing but whom to ask, and only while it has work.
 */
export class Courier extends DurableObject<Env> {
  /** An alarm set by `wake` must not be replaced on the strength of an older answer from the hub. */
  readonly #turns = new Turns();
  readonly #holding = new Set<string>();
  /** Kept until the hub has them. */
  readonly #reports = new Map<string, Report>();
  #room = 0;

  wake(employer: Employer, at: number): Promise<void> {
    return this.#turns.take(() => {
      if (!this.ctx.storage.kv.get(EMPLOYER)) this.ctx.storage.kv.put(EMPLOYER, employer);
      return wakeBy(this.ctx.storage, at);
    });
  }

  /** It starts attempts and does not wait for them, or a slow one would keep the next alarm from running. */
  override alarm(): Promise<void> {
    this.#room = ATTEMPTS_PER_ALARM;
    return this.#visitHub();
  }

  #visitHub(): Promise<void> {
    return this.#turns.take(async () => {
      const { storage } = this.ctx;
      const employer = storage.kv.get<Employer>(EMPLOYER);
      if (!employer) return this.#reports.clear();
      const nextAt = await this.#exchange(employer).catch((error) => {
        // The runtime gives up on an alarm that keeps throwing.
        logFailure("courier", error);
        return Date.now() + PAUSE_AFTER_FAILURE_MS;
      });
      // An alarm that is due is on its way, and the runtime complains if it is moved.
      const planned = await storage.getAlarm();
      if (planned !== null && planned <= Date.now()) return;
      await (nextAt === null ? storage.deleteAll() : storage.setAlarm(nextAt));
    });
  }

  async #exchange({ id, endpointId }: Employer): Promise<number | null> {
    const visit = { reports: [...this.#reports], holding: [...this.#holding], room: this.#room };
    const { parcels, nextAt } = await askOutbox(this.env, endpointId, "exchange", id, visit);
    for (const [lease] of visit.reports) this.#reports.delete(lease);
    this.#room -= parcels.length;
    for (const parcel of parcels) this.ctx.waitUntil(this.#carry(parcel));
    return nextAt;
  }

  async #carry(parcel: Parcel): Promise<void> {
    this.#holding.add(parcel.lease);
    this.#reports.set(parcel.lease, await attempt(this.env, parcel));
    this.#holding.delete(parcel.lease);
    await this.#visitHub();
  }
}
