import { eq, getTableName } from "drizzle-orm";
import { database } from "../db/database.ts";
import { deleteRunOut } from "../db/run-out.ts";
import { endpoints, invitations, pairings, resets, sessions } from "../db/schema.ts";
import { deleteEndpoint } from "../endpoints/delete.ts";
import type { Env } from "../env.ts";

/** The `account_id` of a deleted account's endpoints, until their requests are gone too. */
export const ERASING = "erasing";

/** Each takes four of the 50 queries that an invocation has on the free plan. */
const ENDPOINTS_PER_TURN = 5;

const EXPIRED = [sessions, resets, invitations, pairings].map((table) =>
  deleteRunOut(getTableName(table), "expires_at"),
);

export async function eraseEndpoints(env: Env): Promise<void> {
  const db = database(env);
  const waiting = await db.select().from(endpoints).where(eq(endpoints.account_id, ERASING)).limit(ENDPOINTS_PER_TURN);
  for (const endpoint of waiting) {
    await deleteEndpoint(env, endpoint);
    await db.update(endpoints).set({ account_id: null }).where(eq(endpoints.id, endpoint.id));
  }
}

/** For the sweep: removes what has expired, and goes on with what deleted accounts have left. */
export async function pruneAccounts(env: Env, now: number): Promise<void> {
  await env.DB.batch(EXPIRED.map((query) => env.DB.prepare(query).bind(now)));
  await eraseEndpoints(env);
}
