import type { EndpointChanges } from "../../core/wire/endpoint.ts";
import { configOf } from "../config.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { invalidSettings } from "../http/refusal.ts";

const CAPPED = ["retention_days", "max_requests", "rate_limit_per_minute"] as const;

export type Capped = Pick<EndpointRow, (typeof CAPPED)[number]>;

export function refuseOverCeilings(env: Env, settings: EndpointChanges): void {
  const { ceilings } = configOf(env);
  const over = CAPPED.filter((name) => (settings[name] ?? 0) > (ceilings[name] ?? Number.POSITIVE_INFINITY));
  const problems = over.map((name) => `On this server, the setting ${name} can be at most ${ceilings[name]}.`);
  if (problems.length > 0) throw invalidSettings(problems.join(" "));
}

/** The settings as they apply. A ceiling may be below a default, or may have been lowered since they were saved. */
export function underCeilings(env: Env, { retention_days, max_requests, rate_limit_per_minute: rate }: Capped): Capped {
  const { ceilings } = configOf(env);
  return {
    retention_days: Math.min(retention_days, ceilings.retention_days),
    max_requests: Math.min(max_requests, ceilings.max_requests),
    rate_limit_per_minute: rate && Math.min(rate, ceilings.rate_limit_per_minute ?? rate),
  };
}
