import { configOf } from "../config.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { Life } from "../endpoints/life.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { MINUTE_MS } from "../time.ts";
import { type Capped, underCeilings } from "./ceilings.ts";
import { tooMany } from "./too-many.ts";

/** Running totals in the endpoint's own row, so that a limit costs the same however much is stored. */
export type Usage = Life &
  Capped &
  Pick<EndpointRow, "storage" | "rate_ends_at" | "rate_count" | "request_count" | "stored_bytes">;

/** Selects a `Usage`. */
export const USAGE = `deleted_at, expires_at, retention_days, max_requests, rate_limit_per_minute, storage, rate_ends_at,
  rate_count, request_count, endpoints.stored_bytes`;

/** Trimming comes after the capture and spares what is still to be delivered, so the cap has this much room above it. */
const FULL_AT_CAPS = 2;
const RETRY_WHEN_FULL_SECONDS = 60;
const NO_LIMIT = Number.MAX_SAFE_INTEGER;

/** For a query over `endpoints`. It takes `allowed`. */
export const IS_WITHIN_LIMITS = `stored_bytes < ?
  AND (? OR iif(rate_ends_at <= ?, 0, rate_count) + ? <= min(coalesce(rate_limit_per_minute, ${NO_LIMIT}), ?))`;

/** A minute starts with its first request. */
export const countAt = (now: string, count: string): string => `
  rate_count = iif(rate_ends_at <= ${now}, 0, rate_count) + ${count},
  rate_ends_at = iif(rate_ends_at <= ${now}, ${now} + ${MINUTE_MS}, rate_ends_at)`;

const byteCap = (env: Env) => configOf(env).ceilings.stored_bytes ?? Number.POSITIVE_INFINITY;
const fullAt = (env: Env) => Math.min(byteCap(env) * FULL_AT_CAPS, NO_LIMIT);

function rateLimit(env: Env, usage: Usage): number | null {
  return underCeilings(env, usage).rate_limit_per_minute ?? configOf(env).ceilings.rate_limit_per_minute;
}

export function allowed(env: Env, now: number, count: number, isExempt: boolean): unknown[] {
  return [fullAt(env), isExempt, now, count, configOf(env).ceilings.rate_limit_per_minute ?? NO_LIMIT];
}

/** Without `now`, they are those of a request that has just been counted. */
export function rateHeaders(env: Env, usage: Usage, now = 0): Record<string, string> {
  const limit = rateLimit(env, usage);
  if (limit === null) return {};
  const remaining = now < usage.rate_ends_at ? Math.max(limit - usage.rate_count, 0) : limit;
  return { "x-ratelimit-limit": String(limit), "x-ratelimit-remaining": String(remaining) };
}

export function refuseOverRate(env: Env, usage: Usage, now: number): void {
  const headers = rateHeaders(env, usage, now);
  if (headers["x-ratelimit-remaining"] !== "0") return;
  // The request that began the minute may have read a later clock.
  const seconds = Math.ceil(Math.min(usage.rate_ends_at - now, MINUTE_MS) / 1000);
  throw tooMany(`This endpoint takes ${rateLimit(env, usage)} requests a minute.`, seconds, headers);
}

export function refuseWhenFull(env: Env, usage: Usage): void {
  if (usage.stored_bytes < fullAt(env)) return;
  const message = "This endpoint is full, until its waiting requests are delivered or its oldest are removed.";
  throw new Refusal(503, "endpoint_full", message, { "retry-after": String(RETRY_WHEN_FULL_SECONDS) });
}

/** Retention would remove such a request as soon as it was acknowledged. */
export function refuseOverCap(env: Env, storedBytes: number): void {
  if (storedBytes <= byteCap(env)) return;
  throw new Refusal(
    413,
    "body_too_large",
    `The request is larger than the ${byteCap(env)} bytes that an endpoint holds.`,
  );
}

/** How far past its caps an endpoint is. Either can be negative. */
export function excessOf(env: Env, usage: Usage): { count: number; bytes: number } {
  return {
    count: usage.request_count - underCeilings(env, usage).max_requests,
    bytes: usage.stored_bytes - byteCap(env),
  };
}

export function overflows(env: Env, usage: Usage): boolean {
  const { count, bytes } = excessOf(env, usage);
  return count > 0 || bytes > 0;
}
