export const FAILURES_TO_OPEN = 5;

const MIN_PROBE_WAIT_SECONDS = 0.1;
const MAX_FIRST_PROBE_WAIT_SECONDS = 60;
const MAX_PROBE_WAIT_SECONDS = 600;
const MIN_PATIENCE_SECONDS = 1;

export interface Breaker {
  /** In a row. */
  failures: number;
  /** Null while it is closed. */
  open: { since: number; probeAt: number; probes: number } | null;
}

export const CLOSED: Breaker = { failures: 0, open: null };

/** Starts at the destination's first retry delay, and doubles up to its longest. */
function probeWaitMs([first = 1, ...later]: number[], probes: number): number {
  const start = Math.max(Math.min(first, MAX_FIRST_PROBE_WAIT_SECONDS), MIN_PROBE_WAIT_SECONDS);
  const longest = Math.min(Math.max(start, first, ...later), MAX_PROBE_WAIT_SECONDS);
  return Math.ceil(Math.min(start * 2 ** probes, longest) * 1000);
}

/** Whatever fails once a probe is due counts as that probe. */
export function isProbeDue({ open }: Breaker, now: number): boolean {
  return open !== null && open.probeAt <= now;
}

export function afterFailure(breaker: Breaker, delaysSeconds: number[], now: number): Breaker {
  const failures = breaker.failures + 1;
  const { open } = breaker;
  if (open ? !isProbeDue(breaker, now) : failures < FAILURES_TO_OPEN) return { failures, open };
  const probes = open ? open.probes + 1 : 0;
  return { failures, open: { since: open?.since ?? now, probeAt: now + probeWaitMs(delaysSeconds, probes), probes } };
}

/** How long a delivery waits behind an open breaker: twice as long as all its retries would have taken. */
export function patienceMs(delaysSeconds: number[]): number {
  const total = delaysSeconds.reduce((sum, delay) => sum + delay, 0);
  return Math.max(2 * total, MIN_PATIENCE_SECONDS) * 1000;
}
