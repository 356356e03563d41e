import { pruneAccounts } from "../accounts/prune.ts";
import { CLAIM_LIFE_MS } from "../capture/claims.ts";
import { deleteRunOut } from "../db/run-out.ts";
import type { Env } from "../env.ts";

/** Removes a slice of each kind of row that has run out. Each is found by an index, so none costs a read until then. */
export async function prune(env: Env, now: number): Promise<void> {
  await env.DB.batch([
    env.DB.prepare(deleteRunOut("claims", "claimed_at")).bind(now - CLAIM_LIFE_MS),
    env.DB.prepare(deleteRunOut("allowances", "ends_at")).bind(now),
  ]);
  await pruneAccounts(env, now);
}
