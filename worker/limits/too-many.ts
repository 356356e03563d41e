import { Refusal } from "../http/refusal.ts";

const SECONDS_UP_TO = 120;

/** `rule` is a sentence that states the limit. */
export function tooMany(rule: string, waitSeconds: number, headers: Record<string, string> = {}): Refusal {
  const wait = waitSeconds <= SECONDS_UP_TO ? `${waitSeconds} s` : `${Math.ceil(waitSeconds / 60)} minutes`;
  const retry = { ...headers, "retry-after": String(waitSeconds) };
  return new Refusal(429, "rate_limited", `${rule} Try again in ${wait}.`, retry);
}
