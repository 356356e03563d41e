import { and, eq, inArray } from "drizzle-orm";
import { MAX_TEAMS } from "../../core/wire/account-limits.ts";
import type { Team } from "../../core/wire/team.ts";
import { requireRoom } from "../accounts/room.ts";
import { database } from "../db/database.ts";
import { accounts, members, teams } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { forbidden, Refusal } from "../http/refusal.ts";
import { iso } from "../time.ts";

/** The account's teams as it sees them, the oldest first, or only the one that is named. */
export async function teamsOf(env: Env, accountId: string, teamId?: string): Promise<Team[]> {
  const db = database(env);
  const isOwn = and(eq(members.account_id, accountId), teamId === undefined ? undefined : eq(members.team_id, teamId));
  const rows = await db
    .select({
      team: teams,
      member: { id: accounts.id, name: accounts.name, email: accounts.email, role: members.role },
    })
    .from(teams)
    .innerJoin(members, eq(members.team_id, teams.id))
    .innerJoin(accounts, eq(accounts.id, members.account_id))
    .where(inArray(teams.id, db.select({ id: members.team_id }).from(members).where(isOwn)))
    .orderBy(teams.created_at, members.joined_at);
  return rows
    .filter(({ member }) => member.id === accountId)
    .map(({ team, member }) => ({
      ...team,
      created_at: iso(team.created_at),
      role: member.role,
      members: rows.filter((row) => row.team.id === team.id).map((row) => row.member),
    }));
}

/** To anyone but its members, a team does not exist. */
export async function findTeam(env: Env, accountId: string, teamId: string): Promise<Team> {
  const [team] = await teamsOf(env, accountId, teamId);
  if (team) return team;
  throw new Refusal(404, "team_not_found", "You are in no team with this id.");
}

export function requireOwner(team: Team): Team {
  if (team.role === "owner") return team;
  throw forbidden("Only an owner of the team may do this.");
}

export function requireRoomForTeam(env: Env, accountId: string): Promise<void> {
  const count = database(env).$count(members, eq(members.account_id, accountId));
  return requireRoom(count, MAX_TEAMS, "An account can be in # teams. Leave one first.");
}
