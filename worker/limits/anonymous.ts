import { and, eq, isNull, lt, sql } from "drizzle-orm";
import { configOf } from "../config.ts";
import { database } from "../db/database.ts";
import { type EndpointRow, endpoints } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { DAY_MS, HOUR_MS } from "../time.ts";

type Owned = Pick<EndpointRow, "account_id" | "team_id">;

export const SENDING_NEEDS_ACCOUNT =
  "On this server, destinations, alerts and replay need an account. Claim the endpoint, or use `hookdiff forward`.";

/** Whether the server may call others for it: destinations, alerts and replay. */
export function canSend(env: Env, { account_id, team_id }: Owned): boolean {
  return account_id !== null || team_id !== null || configOf(env).anonymousSending;
}

export function requireSending(env: Env, endpoint: Owned): void {
  if (!canSend(env, endpoint)) throw new Refusal(403, "account_required", SENDING_NEEDS_ACCOUNT);
}

/** For a new endpoint with no account: how long it may go unused, if not for ever. */
export function admitAnonymous(env: Env): number | null {
  const { anonymous, anonymousIdleDays } = configOf(env);
  if (anonymous) return anonymousIdleDays && anonymousIdleDays * DAY_MS;
  throw new Refusal(401, "account_required", "This server needs an account to create an endpoint. Sign in first.");
}

/** The `expires_at` of an endpoint that is used at the time that the SQL `now` gives. */
export const expiryAfterUse = (now: string): string =>
  `iif(idle_ms IS NULL, expires_at, min(${now} + idle_ms, coalesce(ttl_ends_at, ${now} + idle_ms)))`;

/** Looking at an endpoint is a use of it. That costs a write once an hour at most. */
export async function renewed(env: Env, endpoint: EndpointRow, now: number): Promise<EndpointRow> {
  if (endpoint.idle_ms === null) return endpoint;
  const expires_at = Math.min(now + endpoint.idle_ms, endpoint.ttl_ends_at ?? Number.POSITIVE_INFINITY);
  if (expires_at - (endpoint.expires_at as number) < HOUR_MS) return endpoint;
  await database(env)
    .update(endpoints)
    .set({ expires_at: sql.raw(expiryAfterUse(String(now))) })
    .where(and(eq(endpoints.id, endpoint.id), isNull(endpoints.deleted_at), lt(endpoints.expires_at, expires_at)));
  return { ...endpoint, expires_at };
}

/** An endpoint with an account ends only by its own lifetime. Resolves to its row. */
export async function endpointClaimed(env: Env, endpointId: string): Promise<EndpointRow> {
  const expires_at = sql`iif(${endpoints.deleted_at} IS NULL, ${endpoints.ttl_ends_at}, ${endpoints.expires_at})`;
  const update = database(env).update(endpoints).set({ idle_ms: null, expires_at });
  return (await update.where(eq(endpoints.id, endpointId)).returning().get()) as EndpointRow;
}
