import { and, eq, gt, type SQL, sql } from "drizzle-orm";
import { MAX_INVITATIONS, MAX_MEMBERS } from "../../core/wire/account-limits.ts";
import { type Invitation, invitationTokenSchema, newInvitationSchema } from "../../core/wire/team.ts";
import { requireAdmin, requireSession } from "../accounts/caller.ts";
import { accessChanged } from "../accounts/revoke.ts";
import { requireRoom } from "../accounts/room.ts";
import { database } from "../db/database.ts";
import { invitations } from "../db/schema.ts";
import { hashKey, newKey } from "../endpoints/keys.ts";
import type { RouteContext } from "../env.ts";
import { idOf, readFields } from "../http/input.ts";
import { publicOrigin } from "../http/url.ts";
import { DAY_MS, iso } from "../time.ts";
import { admittingOf, findOffer, invitationNotFound, isInForce, redeem } from "./offers.ts";
import { findTeam, requireOwner, requireRoomForTeam } from "./store.ts";

const LIFE_MS = 7 * DAY_MS;

function present({ id, team_id, created_at, expires_at }: typeof invitations.$inferSelect): Invitation {
  return { id, team_id, created_at: iso(created_at), expires_at: iso(expires_at) };
}

/** An admin manages the invitations to the server, and a team's owners those to the team. */
function managedBy(accountId: string): SQL {
  return sql`(invitations.team_id IN (SELECT team_id FROM members WHERE members.account_id = ${accountId} AND role = 'owner')
    OR invitations.team_id IS NULL AND (SELECT is_admin FROM accounts WHERE accounts.id = ${accountId}))`;
}

export async function list(c: RouteContext): Promise<Response> {
  const isListed = and(managedBy((await requireSession(c)).account_id), isInForce(Date.now()));
  const rows = await database(c.env).select().from(invitations).where(isListed).orderBy(invitations.created_at);
  return c.json(rows.map(present));
}

export async function create(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  const { team_id = null } = await readFields(c, newInvitationSchema);
  const [db, now] = [database(c.env), Date.now()];
  const countOpen = (which: SQL) => db.$count(invitations, and(which, gt(invitations.expires_at, now)));
  if (team_id === null) await requireAdmin(c);
  else {
    const { members } = requireOwner(await findTeam(c.env, account_id, team_id));
    const places = countOpen(eq(invitations.team_id, team_id)).then((open) => open + members.length);
    await requireRoom(places, MAX_MEMBERS, "A team can have # members, counting those who are invited.");
  }
  const own = countOpen(eq(invitations.account_id, account_id));
  await requireRoom(own, MAX_INVITATIONS, "You can have # unused invitations. Revoke one first.");

  const token = newKey("invitation");
  const times = { created_at: now, expires_at: now + LIFE_MS };
  const row = { id: crypto.randomUUID(), hash: hashKey(token), account_id, team_id, ...times };
  await db.insert(invitations).values(row);
  return c.json({ ...present(row), url: `${publicOrigin(c)}/invite#${token}` }, 201);
}

export async function revoke(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  const named = and(eq(invitations.id, idOf(c)), managedBy(account_id));
  if (!(await database(c.env).delete(invitations).where(named).returning().get())) throw invitationNotFound();
  return c.body(null, 204);
}

export async function inspect(c: RouteContext): Promise<Response> {
  const { token } = await readFields(c, invitationTokenSchema);
  const { id: _, ...offer } = await findOffer(c.env, token, admittingOf(c.env));
  return c.json(offer);
}

export async function accept(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  const offer = await findOffer(c.env, (await readFields(c, invitationTokenSchema)).token, admittingOf(c.env));
  if (offer.team_name !== null) await requireRoomForTeam(c.env, account_id);
  await redeem(c.env, offer, account_id);
  await accessChanged(c.env, [account_id]);
  return c.body(null, 204);
}
