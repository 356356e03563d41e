export const REPLAYS_PER_MINUTE = 30;

const MINUTE_MS = 60_000;
const REPLAYS = "replays";

/** Counts a replay and gives 0, or gives the seconds until one is allowed. */
export function takeReplay({ kv }: DurableObjectStorage, now: number): number {
  const recent = (kv.get<number[]>(REPLAYS) ?? []).filter((time) => now - time < MINUTE_MS);
  if (recent.length >= REPLAYS_PER_MINUTE) return Math.ceil(((recent[0] as number) + MINUTE_MS - now) / 1000);
  kv.put(REPLAYS, [...recent, now]);
  return 0;
}
