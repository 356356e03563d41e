import type { Stats, StatsWindow } from "../../../core/wire/stats.ts";
import { floorTo, HOUR_MS, iso, MINUTE_MS } from "../../time.ts";
import type { Buckets } from "./buckets.ts";
import { figuresOf, sumOf } from "./tally.ts";

/** A window longer than a day has steps of whole hours, as its stored buckets are. */
const WINDOWS: Record<StatsWindow, { stepMs: number; steps: number }> = {
  "1h": { stepMs: MINUTE_MS, steps: 60 },
  "24h": { stepMs: 15 * MINUTE_MS, steps: 96 },
  "7d": { stepMs: 2 * HOUR_MS, steps: 84 },
  "30d": { stepMs: 12 * HOUR_MS, steps: 60 },
};

/** The last step is the one under way. */
export function report(buckets: Buckets, window: StatsWindow, now: number): Omit<Stats, "deliveries"> {
  const { stepMs, steps } = WINDOWS[window];
  const end = floorTo(now, stepMs) + stepMs;
  const start = end - steps * stepMs;
  const byStep = Map.groupBy(buckets.between(start, end), ([at]) => (floorTo(at, stepMs) - start) / stepMs);
  const tallies = Array.from({ length: steps }, (_, step) => sumOf((byStep.get(step) ?? []).map(([, each]) => each)));
  return {
    window,
    bucket_seconds: stepMs / 1000,
    totals: figuresOf(sumOf(tallies)),
    buckets: tallies.map((tally, step) => ({ at: iso(start + step * stepMs), ...figuresOf(tally) })),
  };
}
