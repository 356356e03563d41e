import { pruneAccounts } from "../accounts/prune.ts";
import { CLAIM_LIFE_MS } from "../capture/claims.ts";
import type { Env } from "../env.ts";
import { SLICE_ROWS } from "../requests/clear.ts";

const slice = (table: string, time: string) =>
  `DELETE FROM ${table} WHERE rowid IN (SELECT rowid FROM ${table} WHERE ${time} <= ? LIMIT ${SLICE_ROWS})`;

/** Removes a slice of each kind of row that has run out. Each is found by an index, so none costs a read until then. */
export async function prune(env: Env, now: number): Promise<void> {
  await env.DB.batch([
    env.DB.prepare(slice("claims", "claimed_at")).bind(now - CLAIM_LIFE_MS),
    env.DB.prepare(slice("allowances", "ends_at")).bind(now),
  ]);
  await pruneAccounts(env, now);
}
