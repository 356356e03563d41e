import { configOf } from "../config.ts";
import type { RouteContext } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { takeAllowance } from "./allowance.ts";
import { networkOf } from "./network.ts";

export async function limitCreation(c: RouteContext): Promise<void> {
  const limit = configOf(c.env).endpointsPerHour;
  if (limit === null) return;
  const seconds = await takeAllowance(c.env, { name: "endpoints", limit, windowSeconds: 3600 }, networkOf(c.req.raw));
  if (seconds === 0) return;
  const message = `One address may create ${limit} endpoints an hour. Try again in ${seconds} s.`;
  throw new Refusal(429, "rate_limited", message, { "retry-after": String(seconds) });
}
