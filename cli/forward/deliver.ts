import { setTimeout as sleep } from "node:timers/promises";
import type { Attempt } from "./target.ts";

interface DeliveryRules {
  /** How many more times to try after an error status or a timeout. */
  retries: number;
  signal: AbortSignal;
  /** An attempt that reached the app, and whether another follows. */
  onAttempt(attempt: Attempt, isLast: boolean): Promise<void>;
  /** Said once for each reason. */
  onDown(reason: string): void;
}

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_WHILE_DOWN_MS = 2000;
const LONGEST_RETRY_WAIT_MS = 30_000;
/** A restart can drop a connection. A request that crashes the app every time must not block the rest for ever. */
const MAX_DROPS = 3;

export const isError = (attempt: Attempt): boolean => attempt.outcome !== "answered" || attempt.status >= 400;

/** Sends until the app has had the request, and resolves with the last attempt. */
export async function deliver(send: () => Promise<Attempt>, rules: DeliveryRules): Promise<Attempt> {
  const { retries, signal } = rules;
  let [failures, waits] = [0, 0];
  let downBecause: string | undefined;
  while (true) {
    const attempt = await send();
    if (attempt.outcome === "down") {
      if (attempt.reason !== downBecause) rules.onDown(attempt.reason);
      downBecause = attempt.reason;
      await sleep(Math.min(FIRST_WAIT_MS * 2 ** waits++, LONGEST_WAIT_WHILE_DOWN_MS), undefined, { signal });
      continue;
    }
    const allowed = attempt.outcome === "dropped" ? Math.max(retries, MAX_DROPS - 1) : retries;
    const isLast = !isError(attempt) || failures >= allowed;
    await rules.onAttempt(attempt, isLast);
    if (isLast) return attempt;
    await sleep(Math.min(FIRST_WAIT_MS * 2 ** failures++, LONGEST_RETRY_WAIT_MS), undefined, { signal });
  }
}
