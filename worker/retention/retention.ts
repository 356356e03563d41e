import { and, eq, type SQL, sql } from "drizzle-orm";
import type { Message } from "../../core/wire/message.ts";
import type { Handed } from "../capture/commit.ts";
import { type Database, database } from "../db/database.ts";
import { requests } from "../db/schema.ts";
import type { Outbox } from "../delivery/outbox.ts";
import { endingOf } from "../endpoints/life.ts";
import { endpointById } from "../endpoints/store.ts";
import type { Env } from "../env.ts";
import { PAUSE_BETWEEN_TURNS_MS, wakeBy } from "../hub/alarm.ts";
import { Turns } from "../hub/turns.ts";
import { underCeilings } from "../limits/ceilings.ts";
import { excessOf } from "../limits/usage.ts";
import { type Removed, removeRequests } from "../requests/store.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../time.ts";
import { readSurplus, type Sized } from "./surplus.ts";

interface RetentionHost {
  env: Env;
  storage: DurableObjectStorage;
  outbox: Outbox;
  learnThrough(endpointId: string, seq: number): Promise<void>;
  /** Drops what the hub holds for requests that have left D1. */
  forget(removed: Removed[]): Promise<void>;
  announce(message: Message, throughSeq: number): Promise<void>;
}

const PLAN = "retention-plan";
const PROGRESS = "retention";

/** The captures of this long are trimmed together. */
const GATHER_MS = 250;
const RECHECK_SPARED_MS = 5 * MINUTE_MS;

interface Plan {
  endpointId: string;
  at: number;
}

interface Progress {
  /** Up to here, only the requests that were spared for a delivery are left, so a trim need not read them again. */
  seq: number;
  spared: { count: number; bytes: number };
  /** No later request was stored before this. */
  oldestAt: number;
}

/** Removes an endpoint's oldest requests, a slice for each call. Those still to be delivered stay, on top of the caps. */
export class Retention {
  readonly #host: RetentionHost;
  readonly #kv: SyncKvStorage;
  readonly #db: Database;
  readonly #turns = new Turns();
  #dueAt: number | null = null;

  constructor(host: RetentionHost) {
    this.#host = host;
    this.#kv = host.storage.kv;
    this.#db = database(host.env);
  }

  async requestStored({ endpoint_id, overflows }: Handed): Promise<void> {
    if (overflows && !this.#kv.get(PLAN)) await this.#plan(endpoint_id, Date.now() + GATHER_MS);
  }

  /** For the sweep, and after a change of settings. */
  enforce(endpointId: string): Promise<void> {
    return this.#turns.take(async () => {
      const progress = this.#kv.get<Progress>(PROGRESS);
      const count = progress?.spared.count;
      if (count && this.#host.outbox.awaited(0, progress.seq).size < count) this.#kv.delete(PROGRESS);
      this.#dueAt = await this.#trim(endpointId, Date.now());
    });
  }

  /** For the alarm. If it fails, the next capture or sweep plans again. */
  async resume(now: number): Promise<void> {
    const plan = this.#kv.get<Plan>(PLAN);
    if (!plan) return;
    if (now < plan.at) return wakeBy(this.#host.storage, plan.at);
    await this.#turns.take(() => this.#trim(plan.endpointId, now));
  }

  /** When the sweep should look again. It is known after `enforce`. */
  dueAt(): number | null {
    return this.#dueAt;
  }

  #plan(endpointId: string, at: number): Promise<void> {
    this.#kv.put(PLAN, { endpointId, at } satisfies Plan);
    return wakeBy(this.#host.storage, at);
  }

  /** Resolves to when there may be more to do. */
  async #trim(endpointId: string, now: number): Promise<number | null> {
    const { env } = this.#host;
    this.#kv.delete(PLAN);
    const endpoint = await endpointById(this.#db, endpointId);
    if (endingOf(endpoint, now) || endpoint.request_count === 0) return null;
    const lifeMs = underCeilings(env, endpoint).retention_days * DAY_MS;
    const start = { seq: 0, spared: { count: 0, bytes: 0 }, oldestAt: endpoint.created_at };
    const progress = this.#kv.get<Progress>(PROGRESS) ?? start;
    const { spared } = progress;
    const { count, bytes } = excessOf(env, endpoint);
    const excess = { count: count - spared.count, bytes: bytes - spared.bytes, storedBy: now - lifeMs };
    // An endpoint that has gone quiet is visited once an hour at most, however its requests are spread in time.
    let notBefore = now;

    if (excess.count > 0 || excess.bytes > 0 || progress.oldestAt <= excess.storedBy) {
      const { rows, next, hasMore } = await readSurplus(this.#db, endpointId, progress.seq, excess);
      const passed = await this.#remove(endpointId, rows, progress);
      const left = rows[passed] ?? next;
      progress.oldestAt = left?.stored_at ?? now - MINUTE_MS;
      this.#kv.put(PROGRESS, progress);
      if (hasMore && passed === rows.length) await this.#plan(endpointId, now + PAUSE_BETWEEN_TURNS_MS);
      if (hasMore || passed < rows.length) return now;
      if (!next && spared.count === 0) return null;
      notBefore += HOUR_MS;
    }
    return spared.count > 0 ? now + RECHECK_SPARED_MS : Math.max(progress.oldestAt + lifeMs, notBefore);
  }

  /** Moves `progress` past the rows that it removes or spares, and resolves to their number. */
  async #remove(endpointId: string, rows: Sized[], progress: Progress): Promise<number> {
    const { outbox, learnThrough, forget, announce } = this.#host;
    const last = rows.at(-1);
    if (!last) return 0;
    // A request is counted and learned from even if it goes at once.
    await learnThrough(endpointId, last.seq);
    const { passed, seqs } = await outbox.whenDispatched(last.seq, async (dispatchedSeq) => {
      const awaited = outbox.awaited(progress.seq, last.seq);
      const passed = rows.filter(({ seq }) => seq <= dispatchedSeq);
      const seqs = passed.map(({ seq }) => seq).filter((seq) => !awaited.has(seq));
      const listed = sql`${requests.seq} IN (SELECT value FROM json_each(${JSON.stringify(seqs)}))`;
      await forget(
        await removeRequests(this.#db, endpointId, and(eq(requests.endpoint_id, endpointId), listed) as SQL),
      );
      for (const { stored_bytes } of passed.filter(({ seq }) => awaited.has(seq))) {
        progress.spared.count++;
        progress.spared.bytes += stored_bytes;
      }
      progress.seq = Math.max(progress.seq, Math.min(last.seq, dispatchedSeq));
      return { passed, seqs };
    });
    const through_seq = seqs.at(-1);
    if (through_seq !== undefined) {
      const isPrefix = progress.spared.count === 0;
      await announce(
        isPrefix ? { type: "requests.cleared", through_seq } : { type: "requests.removed", seqs },
        through_seq,
      );
    }
    return passed.length;
  }
}
