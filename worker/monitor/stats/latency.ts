/** Each bin is this much wider than the one before, so a minute's worth of durations needs about 200. */
const GROWTH = 1.05;

/** By bin: how many durations fell in it, and the longest of them. */
export type Latencies = Record<number, [count: number, longestMs: number]>;

export function latencyOf(durationMs: number): Latencies {
  const whole = Math.max(Math.round(durationMs), 0);
  return { [Math.ceil(Math.log(whole + 1) / Math.log(GROWTH))]: [1, whole] };
}

export function addLatencies(sum: Latencies, more: Latencies): void {
  for (const [bin, [count, longestMs]] of Object.entries(more)) {
    const [countSoFar, longestSoFar] = sum[Number(bin)] ?? [0, 0];
    sum[Number(bin)] = [countSoFar + count, Math.max(longestSoFar, longestMs)];
  }
}

/** By nearest rank. It is a duration that was seen, never below the exact one and at most 5% above. */
export function percentile(latencies: Latencies, percent: number): number | null {
  // An object lists whole-number keys in rising order.
  const bins = Object.values(latencies);
  let left = Math.ceil((bins.reduce((total, [count]) => total + count, 0) * percent) / 100);
  for (const [count, longestMs] of bins) {
    left -= count;
    if (left <= 0) return longestMs;
  }
  return null;
}
