import { and, eq, type SQL, sql } from "drizzle-orm";
import { memberChangesSchema, type Team, teamSettingsSchema } from "../../core/wire/team.ts";
import { requireSession } from "../accounts/caller.ts";
import { accessChanged } from "../accounts/revoke.ts";
import { database } from "../db/database.ts";
import { endpoints, invitations, members, teams } from "../db/schema.ts";
import type { RouteContext } from "../env.ts";
import { idOf, readFields } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { findTeam, requireOwner, requireRoomForTeam, teamsOf } from "./store.ts";

const HAS_OTHER_OWNER = sql`EXISTS (SELECT 1 FROM members AS other
  WHERE other.team_id = members.team_id AND other.account_id != members.account_id AND other.role = 'owner')`;

const lastOwner = () =>
  new Refusal(409, "last_owner", "This is the team's only owner. Make another one first, or delete the team.");

async function namedTeam(c: RouteContext): Promise<{ team: Team; callerId: string }> {
  const { account_id } = await requireSession(c);
  return { team: await findTeam(c.env, account_id, idOf(c)), callerId: account_id };
}

function namedMember(c: RouteContext, team: Team): { id: string; isMember: SQL | undefined } {
  const id = c.req.param("account_id") as string;
  if (!team.members.some((member) => member.id === id)) {
    throw new Refusal(404, "member_not_found", "The team has no member with this id.");
  }
  return { id, isMember: and(eq(members.team_id, team.id), eq(members.account_id, id)) };
}

function tellMembers(c: RouteContext, team: Team): Promise<void> {
  const ids = team.members.map(({ id }) => id);
  return accessChanged(c.env, ids);
}

export async function list(c: RouteContext): Promise<Response> {
  return c.json(await teamsOf(c.env, (await requireSession(c)).account_id));
}

export async function create(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  const { name } = await readFields(c, teamSettingsSchema);
  await requireRoomForTeam(c.env, account_id);
  const [db, id, now] = [database(c.env), crypto.randomUUID(), Date.now()];
  await db.batch([
    db.insert(teams).values({ id, name, created_at: now }),
    db.insert(members).values({ team_id: id, account_id, role: "owner", joined_at: now }),
  ]);
  return c.json(await findTeam(c.env, account_id, id), 201);
}

export async function rename(c: RouteContext): Promise<Response> {
  const team = requireOwner((await namedTeam(c)).team);
  const { name } = await readFields(c, teamSettingsSchema);
  await database(c.env).update(teams).set({ name }).where(eq(teams.id, team.id));
  return c.json({ ...team, name });
}

export async function remove(c: RouteContext): Promise<Response> {
  const team = requireOwner((await namedTeam(c)).team);
  const db = database(c.env);
  await db.batch([
    db.update(endpoints).set({ team_id: null }).where(eq(endpoints.team_id, team.id)),
    db.delete(invitations).where(eq(invitations.team_id, team.id)),
    db.delete(members).where(eq(members.team_id, team.id)),
    db.delete(teams).where(eq(teams.id, team.id)),
  ]);
  await tellMembers(c, team);
  return c.body(null, 204);
}

export async function changeMember(c: RouteContext): Promise<Response> {
  const { team, callerId } = await namedTeam(c);
  const { isMember } = namedMember(c, requireOwner(team));
  const { role } = await readFields(c, memberChangesSchema);
  const mayChange = and(isMember, role === "owner" ? undefined : HAS_OTHER_OWNER);
  if (!(await database(c.env).update(members).set({ role }).where(mayChange).returning().get())) throw lastOwner();
  return c.json(await findTeam(c.env, callerId, team.id));
}

/** Their endpoints leave with them. */
export async function removeMember(c: RouteContext): Promise<Response> {
  const { team, callerId } = await namedTeam(c);
  const { id, isMember } = namedMember(c, team);
  if (id !== callerId) requireOwner(team);
  const db = database(c.env);
  const hasLeft = sql`NOT EXISTS (SELECT 1 FROM members WHERE ${isMember})`;
  const [removed] = await db.batch([
    db.delete(members).where(and(isMember, HAS_OTHER_OWNER)).returning(),
    db
      .update(endpoints)
      .set({ team_id: null })
      .where(and(eq(endpoints.team_id, team.id), eq(endpoints.account_id, id), hasLeft)),
    db.delete(invitations).where(and(eq(invitations.team_id, team.id), eq(invitations.account_id, id), hasLeft)),
  ]);
  if (removed.length === 0) throw lastOwner();
  await tellMembers(c, team);
  return c.body(null, 204);
}
