const JITTER = 0.1;
const MAX_RETRY_AFTER_MS = 24 * 3_600_000;

/** In milliseconds from now. A header that is absent, unreadable or in the past asks for no wait. */
export function retryAfterMs(header: string | null, now: number): number {
  const text = header ?? "";
  if (/^\d+(?:\.\d+)?$/.test(text)) return Math.min(Number(text) * 1000, MAX_RETRY_AFTER_MS);
  // `Date.parse` finds a date in almost anything, and takes one with no zone for local time.
  const date = /^[a-z]{3}.*\d\d:\d\d:\d\d/i.test(text) ? Date.parse(text.replace(/(?<=:\d\d \d{4})$/, " GMT")) : 0;
  return date > now ? Math.min(date - now, MAX_RETRY_AFTER_MS) : 0;
}

/** Jitter only ever adds, so no retry comes sooner than the destination or its target asked. `random` is from 0 to 1. */
export function retryWaitMs(delaySeconds: number, askedMs: number, random: number): number {
  return Math.ceil(Math.max(delaySeconds * 1000 * (1 + JITTER * random), askedMs));
}
