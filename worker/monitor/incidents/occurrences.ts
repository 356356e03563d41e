import type { Attempts } from "../stats/buckets.ts";
import type { Occurrence } from "./incident.ts";

export const RATE_WINDOW_MINUTES = 5;
const MIN_ATTEMPTS = 20;
const WARNING_PERCENT = 50;
const CRITICAL_PERCENT = 75;
const CRITICAL_DEAD = 10;

export function death(requestSeq: number, reason: string): Occurrence {
  return {
    kind: "retries_exhausted",
    message: `Request ${requestSeq} was not delivered. ${reason}`,
    critical: (count) => count >= CRITICAL_DEAD && `${count} deliveries have died.`,
  };
}

export const OPEN_BREAKER: Occurrence = {
  kind: "breaker_open",
  message: "Attempts kept failing, so the breaker opened.",
};

/** Given a destination's recent attempts, of which the latest failed. */
export function highFailureRate({ total, failed }: Attempts): Occurrence | undefined {
  const percent = (failed * 100) / total;
  if (total < MIN_ATTEMPTS || percent < WARNING_PERCENT) return undefined;
  return {
    kind: "failure_rate",
    message: `${failed} of ${total} attempts failed in ${RATE_WINDOW_MINUTES} minutes.`,
    critical: () => percent >= CRITICAL_PERCENT && `At least ${CRITICAL_PERCENT}% of attempts fail.`,
  };
}
