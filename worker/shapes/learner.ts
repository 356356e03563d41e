import { learn } from "../../core/shapes/learn.ts";
import { type Learned, newShape, presentShape } from "../../core/shapes/model.ts";
import type { Drift } from "../../core/wire/shape.ts";
import { documentOf } from "../bodies/document.ts";
import { inspectStored } from "../bodies/inspect.ts";
import type { Database } from "../db/database.ts";
import type { RequestRow } from "../db/schema.ts";
import { PAUSE_BETWEEN_TURNS_MS, wakeBy } from "../hub/alarm.ts";
import type { Stretch } from "../hub/cursor.ts";
import { comeNext, readAfter } from "../hub/cursor.ts";
import { logFailure } from "../log.ts";
import type { Monitor } from "../monitor/monitor.ts";
import { talliesOf } from "../monitor/stats/requests.ts";
import { isOmitted } from "../requests/present.ts";
import { storeDrift } from "./store-drift.ts";

/** Past this, the shape that has gone longest without a request makes way. */
const MAX_SHAPES = 100;
const PAGE_BYTES = 6 * 1024 * 1024;
const PROGRESS = "shapes";

interface Progress {
  /** Everything up to here is learned, and its drift is in D1. */
  seq: number;
  /** The most recently seen comes last. The empty string stands for none. */
  eventTypes: string[];
  /** The endpoint's id, while a backlog is left for the alarm. */
  backlogOf?: string;
  /** Requests up to here are counted, and teach nothing. */
  forgottenThrough?: number;
}

export interface Lesson {
  /** Requests up to here can be sent. Where learning fails or lags, none are held back for it. */
  sendThrough: number;
  /** By request id, for those learned just now. */
  drift?: Map<string, Drift[]>;
}

const keyOf = (eventType: string) => `shape:${eventType}`;

/** Goes through an endpoint's requests in order, each once, to learn shapes and count. Calls that write take turns. */
export class Learner {
  readonly #storage: DurableObjectStorage;
  readonly #db: Database;
  readonly #monitor: Monitor;
  /** The shapes that were stored last, which spares reading them back. */
  #atHand: Record<string, Learned> = {};

  constructor(storage: DurableObjectStorage, db: Database, monitor: Monitor) {
    this.#storage = storage;
    this.#db = db;
    this.#monitor = monitor;
  }

  #progress(): Progress {
    return this.#storage.kv.get<Progress>(PROGRESS) ?? { seq: 0, eventTypes: [] };
  }

  hasLearned(seq: number): boolean {
    return this.#progress().seq >= seq;
  }

  /** Learns up to `seq` or beyond, but a page at most. After a failure, the next call starts from the same place. */
  async learnThrough(endpointId: string, seq: number, handed: RequestRow[] = []): Promise<Lesson> {
    try {
      const progress = this.#progress();
      if (progress.seq >= seq) return { sendThrough: progress.seq };
      // With no progress stored, only D1 can tell a new endpoint from a deleted one.
      const isNext = progress.seq > 0 && comeNext(handed, progress.seq) && !handed.some(isOmitted);
      const page = isNext
        ? { rows: handed, throughSeq: seq, hasMore: false, isDeleted: false }
        : await readAfter(this.#db, endpointId, progress.seq, { maxBytes: PAGE_BYTES, withBodies: true });
      if (page.isDeleted) return { sendThrough: Number.POSITIVE_INFINITY };
      const drift = page.throughSeq === progress.seq ? undefined : await this.#learn(endpointId, progress, page);
      return { sendThrough: page.throughSeq < seq && page.hasMore ? Number.POSITIVE_INFINITY : page.throughSeq, drift };
    } catch (error) {
      logFailure("shapes", error);
      return { sendThrough: Number.POSITIVE_INFINITY };
    }
  }

  async #learn(endpointId: string, progress: Progress, page: Stretch): Promise<Map<string, Drift[]>> {
    const { forgottenThrough = 0 } = progress;
    const eventTypes = new Set(progress.eventTypes);
    const changed: Record<string, Learned> = {};
    // Learning changes them, so they are of use again only once that is stored.
    const atHand = this.#atHand;
    this.#atHand = {};
    const drift = new Map<string, Drift[]>();
    for (const row of page.rows) {
      if (row.body_storage === "chunks" || row.seq <= forgottenThrough) continue;
      drift.set(row.id, []);
      if (row.rejected) continue;
      const inspection = await inspectStored(row);
      // What is past the cut of a large body would count as dropped.
      const document = inspection.isPartial ? undefined : await documentOf(inspection);
      if (document === undefined) continue;
      const eventType = row.event_type ?? "";
      const key = keyOf(eventType);
      const sighting = { seq: row.seq, at: row.received_at };
      const isKnown = eventTypes.delete(eventType);
      changed[key] ??= isKnown ? (atHand[key] ?? (this.#storage.kv.get(key) as Learned)) : newShape(sighting);
      eventTypes.add(eventType);
      drift.set(row.id, learn(changed[key], document, sighting));
    }
    await storeDrift(this.#db, drift);

    const kept = [...eventTypes];
    const stale = kept.splice(0, kept.length - MAX_SHAPES);
    const backlogOf = page.hasMore ? endpointId : undefined;
    const now = Date.now();
    const entries = {
      ...changed,
      ...this.#monitor.counting(talliesOf(page.rows, page.throughSeq - progress.seq, drift, now), now),
      [PROGRESS]: { seq: page.throughSeq, eventTypes: kept, backlogOf, forgottenThrough } satisfies Progress,
    };
    // If this write is lost the requests are learned again, so messages need not wait for it.
    await this.#storage.put<unknown>(entries, { allowUnconfirmed: true });
    this.#atHand = changed;
    for (const eventType of stale) this.#storage.kv.delete(keyOf(eventType));
    if (page.hasMore) await wakeBy(this.#storage, now + PAUSE_BETWEEN_TURNS_MS);
    return drift;
  }

  async resume(): Promise<void> {
    const { backlogOf } = this.#progress();
    if (backlogOf) await this.learnThrough(backlogOf, Number.POSITIVE_INFINITY);
  }

  /** As JSON text, which takes far less memory than the objects. The most recently seen comes first. */
  shapesJson(only?: string): string {
    const chosen = this.#progress().eventTypes.filter((eventType) => only === undefined || eventType === only);
    const json = (eventType: string) =>
      JSON.stringify(presentShape(eventType || null, this.#storage.kv.get(keyOf(eventType)) as Learned));
    return `[${chosen.reverse().map(json).join(",")}]`;
  }

  /** Nothing up to `throughSeq` is learned again. */
  async forget(endpointId: string, throughSeq: number): Promise<void> {
    await this.learnThrough(endpointId, throughSeq);
    const progress = this.#progress();
    for (const eventType of progress.eventTypes) this.#storage.kv.delete(keyOf(eventType));
    const forgottenThrough = Math.max(progress.forgottenThrough ?? 0, throughSeq);
    this.#storage.kv.put(PROGRESS, { ...progress, eventTypes: [], forgottenThrough } satisfies Progress);
  }
}
