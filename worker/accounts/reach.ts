import { and, desc, eq, inArray, isNull, or, type SQL } from "drizzle-orm";
import { database } from "../db/database.ts";
import { type EndpointRow, endpoints, members } from "../db/schema.ts";
import { endingOf } from "../endpoints/life.ts";
import type { Env } from "../env.ts";

/** The endpoints that an account owns, or that its teams share. */
export function reachedBy(env: Env, accountId: string): SQL {
  const teamIds = database(env).select({ id: members.team_id }).from(members).where(eq(members.account_id, accountId));
  const isReached = or(eq(endpoints.account_id, accountId), inArray(endpoints.team_id, teamIds));
  return and(isReached, isNull(endpoints.deleted_at)) as SQL;
}

/** The newest first. */
export async function endpointsOfAccount(env: Env, accountId: string): Promise<EndpointRow[]> {
  const all = database(env).select().from(endpoints).where(reachedBy(env, accountId));
  return (await all.orderBy(desc(endpoints.created_at))).filter((endpoint) => !endingOf(endpoint, Date.now()));
}

export async function membersOf(env: Env, teamId: string | null): Promise<string[]> {
  if (teamId === null) return [];
  const rows = await database(env).select().from(members).where(eq(members.team_id, teamId));
  return rows.map(({ account_id }) => account_id);
}
