import { eq, sql } from "drizzle-orm";
import { database } from "../db/database.ts";
import { endpoints } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { retrying } from "../retry.ts";

/** A `wake_at` that is due. It always differs from the last, which is how a sweep that is under way knows not to reset it. */
export const wakeSoon = (now: string): string => `min(coalesce(wake_at - 1, ${now}), ${now})`;

/**
 * Has the sweep visit a hub that was given work without a capture, in case its alarm is lost. Call it after the hub has
 * the work.
 */
export async function askForSweep(env: Env, endpointId: string): Promise<void> {
  const wake_at = sql.raw(wakeSoon(String(Date.now())));
  await retrying(() => database(env).update(endpoints).set({ wake_at }).where(eq(endpoints.id, endpointId)).run());
}
