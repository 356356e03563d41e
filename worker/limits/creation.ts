import { configOf } from "../config.ts";
import type { RouteContext } from "../env.ts";
import { takeAllowance } from "./allowance.ts";
import { networkOf } from "./network.ts";
import { tooMany } from "./too-many.ts";

export async function limitCreation(c: RouteContext): Promise<void> {
  const limit = configOf(c.env).endpointsPerHour;
  if (limit === null) return;
  const seconds = await takeAllowance(c.env, { name: "endpoints", limit, windowSeconds: 3600 }, networkOf(c.req.raw));
  if (seconds === 0) return;
  throw tooMany(`One address may create ${limit} endpoints an hour.`, seconds);
}
