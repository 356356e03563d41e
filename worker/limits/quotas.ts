import { DAY_MS, HOUR_MS, MINUTE_MS } from "../time.ts";

interface Quota {
  key: string;
  count: number;
  periodMs: number;
}

// These hold when hosted, where anyone can make an endpoint and name any address.
export const REPLAYS: Quota = { key: "replays", count: 30, periodMs: MINUTE_MS };
export const TESTS: Quota = { key: "allowance:tests", count: 10, periodMs: HOUR_MS };
export const EMAILS: Quota = { key: "allowance:emails", count: 50, periodMs: DAY_MS };

/** Counts a use in the endpoint's hub and gives 0, or gives the seconds until one is allowed. */
export function takeQuota(kv: SyncKvStorage, { key, count, periodMs }: Quota, now: number): number {
  const recent = (kv.get<number[]>(key) ?? []).filter((time) => now - time < periodMs);
  if (recent.length >= count) return Math.ceil(((recent[0] as number) + periodMs - now) / 1000);
  kv.put(key, [...recent, now]);
  return 0;
}
