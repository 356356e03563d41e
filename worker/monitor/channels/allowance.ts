import { DAY_MS, HOUR_MS } from "../time.ts";

export interface Allowance {
  key: string;
  count: number;
  periodMs: number;
}

// These hold when hosted, where anyone can make an endpoint and name any address.
export const TESTS: Allowance = { key: "allowance:tests", count: 10, periodMs: HOUR_MS };
export const EMAILS: Allowance = { key: "allowance:emails", count: 50, periodMs: DAY_MS };

/** Counts a use and gives 0, or gives the seconds until one is allowed. */
export function take(kv: SyncKvStorage, { key, count, periodMs }: Allowance, now: number): number {
  const recent = (kv.get<number[]>(key) ?? []).filter((time) => now - time < periodMs);
  if (recent.length >= count) return Math.ceil(((recent[0] as number) + periodMs - now) / 1000);
  kv.put(key, [...recent, now]);
  return 0;
}
