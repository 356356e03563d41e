import type { Figures } from "../../../core/wire/stats.ts";
import { addLatencies, type Latencies, percentile } from "./latency.ts";

const COUNTS = [
  "requests",
  "own_notices",
  "drifted",
  "signature_failures",
  "too_large",
  "rate_limited",
  "attempts_succeeded",
  "attempts_failed",
] as const;

/** What happened in a stretch of time. `own_notices` are the requests that the endpoint's own channels sent it. */
export type Tally = Record<(typeof COUNTS)[number], number> & { latencies: Latencies };

/** A part may leave out any count. That keeps what is stored small, and lets a later release add a count. */
export function sumOf(parts: Iterable<Partial<Tally>>): Tally {
  const sum = { ...Object.fromEntries(COUNTS.map((name) => [name, 0])), latencies: {} } as Tally;
  for (const part of parts) addTo(sum, part);
  return sum;
}

export function addTo(sum: Partial<Tally>, part: Partial<Tally>): Partial<Tally> {
  for (const name of COUNTS) if (part[name]) sum[name] = (sum[name] ?? 0) + part[name];
  if (part.latencies) {
    sum.latencies ??= {};
    addLatencies(sum.latencies, part.latencies);
  }
  return sum;
}

export function figuresOf({ own_notices: _own, drifted: _drifted, latencies, ...counts }: Tally): Figures {
  return { ...counts, latency_p50_ms: percentile(latencies, 50), latency_p95_ms: percentile(latencies, 95) };
}
