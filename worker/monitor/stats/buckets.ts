import { DAY_MS, floorTo, HOUR_MS, MINUTE_MS } from "../../time.ts";
import { addTo, sumOf, type Tally } from "./tally.ts";

const MINUTES = "stats:minute:";
const HOURS = "stats:hour:";
const KEPT_MS = 30 * DAY_MS;
const END_OF_TIME = Number.MAX_SAFE_INTEGER;

export type Timed = [at: number, tally: Partial<Tally>];

interface Bucket extends Partial<Tally> {
  /** By destination. An hour's bucket has none. */
  attempts?: Record<string, Attempts>;
}

export interface Attempts {
  total: number;
  failed: number;
}

/** Keys sort as text. */
const keyOf = (prefix: string, at: number) => prefix + String(at).padStart(16, "0");

/**
 * A bucket for each minute of the last day, and for each hour of the 30 days before. They are keys and not a table,
 * since only a key can be written without holding back the object's messages until it is on disk.
 */
export class Buckets {
  readonly #kv: SyncKvStorage;

  constructor(kv: SyncKvStorage) {
    this.#kv = kv;
  }

  /** The buckets as they are with these added, by key, for the caller to store. */
  adding(additions: Timed[], now: number): Record<string, Bucket> {
    const keys = new Set(additions.map(([at]) => keyOf(MINUTES, floorTo(at, MINUTE_MS))));
    const read = () => [...keys].map((key) => [key, this.#kv.get<Bucket>(key)] as const);
    let found = read();
    if (found.some(([, bucket]) => !bucket) && this.#rollUp(now)) found = read();
    const changed = Object.fromEntries(found.map(([key, bucket]) => [key, bucket ?? {}]));
    for (const [at, tally] of additions) addTo(changed[keyOf(MINUTES, floorTo(at, MINUTE_MS))] as Bucket, tally);
    return changed;
  }

  /** Attempts name their destination. */
  add(tally: Partial<Tally>, now: number, destinationId?: string): void {
    for (const [key, bucket] of Object.entries(this.adding([[now, tally]], now))) {
      if (destinationId) {
        const { total, failed } = bucket.attempts?.[destinationId] ?? { total: 0, failed: 0 };
        const attempts = { total: total + 1, failed: failed + (tally.attempts_failed ?? 0) };
        bucket.attempts = { ...bucket.attempts, [destinationId]: attempts };
      }
      this.#kv.put(key, bucket);
    }
  }

  /** Those that start in the range, which leaves out its end. A bound more than a day ago should be a whole hour. */
  between(from: number, to = END_OF_TIME): Timed[] {
    return [...this.#list(HOURS, from, to), ...this.#list(MINUTES, from, to)];
  }

  sum(from: number, to?: number): Tally {
    return sumOf(this.between(from, to).map(([, tally]) => tally));
  }

  attemptsOf(destinationId: string, from: number): Attempts {
    const sum = { total: 0, failed: 0 };
    for (const [, bucket] of this.#list(MINUTES, from, END_OF_TIME)) {
      const { total, failed } = bucket.attempts?.[destinationId] ?? { total: 0, failed: 0 };
      sum.total += total;
      sum.failed += failed;
    }
    return sum;
  }

  /** When the oldest bucket starts; infinity if there is none. */
  firstAt(): number {
    const firsts = [HOURS, MINUTES].flatMap((prefix) => this.#list(prefix, 0, END_OF_TIME, 1));
    return Math.min(...firsts.map(([at]) => at));
  }

  #list(prefix: string, from: number, to: number, limit?: number): [number, Bucket][] {
    const found = this.#kv.list<Bucket>({ start: keyOf(prefix, from), end: keyOf(prefix, to), limit });
    return Array.from(found, ([key, bucket]) => [Number(key.slice(prefix.length)), bucket]);
  }

  /** Runs when a bucket is added, so an idle hub needs no alarm for it. It finds work at most once an hour. */
  #rollUp(now: number): boolean {
    const old = this.#list(MINUTES, 0, floorTo(now - DAY_MS, HOUR_MS));
    if (old.length === 0) return false;
    for (const [hour, minutes] of Map.groupBy(old, ([at]) => floorTo(at, HOUR_MS))) {
      const key = keyOf(HOURS, hour);
      this.#kv.put(key, sumOf([this.#kv.get<Bucket>(key) ?? {}, ...minutes.map(([, bucket]) => bucket)]));
    }
    for (const [at] of old) this.#kv.delete(keyOf(MINUTES, at));
    for (const [at] of this.#list(HOURS, 0, floorTo(now - KEPT_MS, HOUR_MS))) this.#kv.delete(keyOf(HOURS, at));
    return true;
  }
}
