import type { AlertType } from "../../../core/wire/alert.ts";
import type { DeliveryCounts } from "../../../core/wire/destination.ts";
import { MAX_DELIVERY_TIMEOUT_SECONDS } from "../../../core/wire/limits.ts";
import { DAY_MS, floorTo, HOUR_MS, MINUTE_MS } from "../../time.ts";
import type { Buckets } from "../stats/buckets.ts";
import { percentile } from "../stats/latency.ts";
import type { Tally } from "../stats/tally.ts";

const MIN_ATTEMPTS = 5;
const MIN_HISTORY_WINDOWS = 3;
const MIN_USUAL_REQUESTS = 10;

/** What a rule can look at. */
export interface Facts {
  buckets: Pick<Buckets, "sum" | "firstAt">;
  deliveryCounts(): DeliveryCounts;
  hasOpenBreaker(): boolean;
  /** Newest first. */
  openIncidentTitles(): string[];
}

interface Question {
  minutes: number;
  isFiring: boolean;
  /** What the reading that made the rule fire asked to keep. */
  baseline?: number;
  now: number;
}

interface Reading {
  /** Null if there is too little to go by. */
  value: number | null;
  sentence: string;
  /** The rule stays as it is, and tells nobody. */
  isUndecided?: boolean;
  baseline?: number;
}

interface Measure {
  /** Absent for a count, whose threshold is any whole number. */
  maxThreshold?: number;
  read(facts: Facts, question: Question): Reading;
}

/** The minute under way comes on top of the window, so that two evaluations leave no gap. */
const startOf = ({ minutes, now }: Question) => floorTo(now, MINUTE_MS) - minutes * MINUTE_MS;
const during = ({ minutes }: Question) => `in the last ${minutes} minutes`;
const counted = (count: number, one: string, many: string) => `${count} ${count === 1 ? one : many}`;
/** Rounded down, so that a rule never fires below its threshold. */
const percentOf = (part: number, whole: number) => Math.floor((part * 1000) / whole) / 10;
const volumeOf = ({ requests, own_notices }: Tally) => requests - own_notices;

/** It takes a sample to fire. Once firing, a lull between retries or behind an open breaker is no recovery. */
function ofAttempts(read: (tally: Tally, attempts: number) => [number, string]): Measure["read"] {
  return (facts, question) => {
    const tally = facts.buckets.sum(startOf(question));
    const attempts = tally.attempts_succeeded + tally.attempts_failed;
    if (attempts >= (question.isFiring ? 1 : MIN_ATTEMPTS)) {
      const [value, clause] = read(tally, attempts);
      return { value, sentence: `${clause} ${during(question)}.` };
    }
    const isUndecided = facts.hasOpenBreaker() || facts.deliveryCounts().retrying > 0;
    return { value: null, sentence: `There were too few attempts to judge ${during(question)}.`, isUndecided };
  };
}

/** Requests a minute in the day before the window, or in three windows if that is longer. */
function usualRate({ buckets }: Facts, question: Question): number | undefined {
  const end = startOf(question);
  const leastMs = MIN_HISTORY_WINDOWS * question.minutes * MINUTE_MS;
  const start = Math.max(floorTo(end - Math.max(DAY_MS, leastMs), HOUR_MS), buckets.firstAt());
  if (end - start < leastMs) return undefined;
  const rate = (volumeOf(buckets.sum(start, end)) * MINUTE_MS) / (end - start);
  return rate * question.minutes >= MIN_USUAL_REQUESTS ? rate : undefined;
}

export const MEASURES: Record<AlertType, Measure> = {
  failure_rate: {
    maxThreshold: 100,
    read: ofAttempts(({ attempts_failed }, attempts) => [
      percentOf(attempts_failed, attempts),
      `${attempts_failed} of ${counted(attempts, "attempt", "attempts")} failed`,
    ]),
  },
  p95_latency: {
    maxThreshold: MAX_DELIVERY_TIMEOUT_SECONDS * 1000,
    read: ofAttempts(({ latencies }) => {
      const p95 = percentile(latencies, 95) as number;
      return [p95, `The p95 latency was ${p95} ms`];
    }),
  },
  volume_drop: {
    maxThreshold: 100,
    read(facts, question) {
      // The baseline is kept while it fires, or a long silence would become the usual.
      const baseline = question.baseline ?? usualRate(facts, question);
      if (baseline === undefined) return { value: null, sentence: "There is too little history to judge." };
      const usual = Math.max(Math.round(baseline * question.minutes), 1);
      const volume = volumeOf(facts.buckets.sum(startOf(question)));
      const sentence = `${counted(volume, "request", "requests")} came ${during(question)}, against a usual ${usual}.`;
      return { value: percentOf(Math.max(usual - volume, 0), usual), sentence, baseline };
    },
  },
  dead_letters: {
    read(facts) {
      const { dead } = facts.deliveryCounts();
      return { value: dead, sentence: `${counted(dead, "delivery is", "deliveries are")} dead.` };
    },
  },
  incident_opened: {
    read(facts) {
      const titles = facts.openIncidentTitles();
      const latest = titles.length > 0 ? ` The latest: ${titles[0]}.` : "";
      const sentence = `${counted(titles.length, "incident is", "incidents are")} open.${latest}`;
      return { value: titles.length, sentence };
    },
  },
  shape_drift: {
    read({ buckets }, question) {
      const { drifted } = buckets.sum(startOf(question));
      return { value: drifted, sentence: `${counted(drifted, "request", "requests")} drifted ${during(question)}.` };
    },
  },
};

/** Undefined if the threshold suits the type. */
export function thresholdProblem(type: AlertType, threshold: number): string | undefined {
  const { maxThreshold } = MEASURES[type];
  if (maxThreshold === undefined) return Number.isSafeInteger(threshold) ? undefined : "expected a whole number";
  return threshold <= maxThreshold ? undefined : `expected at most ${maxThreshold}`;
}
