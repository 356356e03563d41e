import { and, eq, type SQL, sql } from "drizzle-orm";
import type { Offer } from "../../core/wire/team.ts";
import { needsAdmin } from "../accounts/store.ts";
import { configOf } from "../config.ts";
import { database } from "../db/database.ts";
import { accounts, invitations, teams } from "../db/schema.ts";
import { hashKey, isSameSecret } from "../endpoints/keys.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";

/** The deployment's rules for who may come in. */
export interface Admitting {
  isOpen: boolean;
  setupToken: string | null;
}

/** Its id is null for the first admin's link. */
type FoundOffer = Offer & { id: string | null };

/** An invitation is good only while its maker could still make it. */
export const isInForce = (now: number): SQL => sql`${invitations.expires_at} > ${now} AND EXISTS (
  SELECT 1 FROM accounts AS maker WHERE maker.id = invitations.account_id AND maker.active AND iif(
    invitations.team_id IS NULL, maker.is_admin,
    EXISTS (SELECT 1 FROM members WHERE team_id = invitations.team_id AND account_id = maker.id AND role = 'owner')))`;

export function admittingOf(env: Env): Admitting {
  const { signUp, setupToken } = configOf(env);
  return { isOpen: signUp === "open", setupToken };
}

export function invitationNotFound(): Refusal {
  return new Refusal(404, "invitation_not_found", "This invitation was used or revoked, or it is too old.");
}

export async function findOffer(env: Env, token: string, { isOpen, setupToken }: Admitting): Promise<FoundOffer> {
  if (setupToken !== null && isSameSecret(token, setupToken) && (await needsAdmin(env))) {
    return { id: null, team_name: null, allows_sign_up: true, makes_admin: true };
  }
  const found = await database(env)
    .select({ id: invitations.id, team_name: teams.name, is_admin: accounts.is_admin })
    .from(invitations)
    .innerJoin(accounts, eq(accounts.id, invitations.account_id))
    .leftJoin(teams, eq(teams.id, invitations.team_id))
    .where(and(eq(invitations.hash, hashKey(token)), isInForce(Date.now())))
    .get();
  if (!found) throw invitationNotFound();
  // Otherwise anyone who can make a team could open a closed server.
  return { id: found.id, team_name: found.team_name, allows_sign_up: isOpen || found.is_admin, makes_admin: false };
}

const MAKE_FIRST_ADMIN =
  "UPDATE accounts SET is_admin = 1 WHERE id = ? AND NOT EXISTS (SELECT 1 FROM accounts WHERE is_admin = 1)";
const JOIN = `
  INSERT INTO members (team_id, account_id, role, joined_at)
  SELECT team_id, ?2, 'member', ?3 FROM invitations WHERE id = ?1 AND team_id IS NOT NULL ON CONFLICT DO NOTHING`;

/** Gives an account what was offered, and uses the offer up. Of two who try at once, one gets it. */
export async function redeem({ DB }: Env, { id }: FoundOffer, accountId: string): Promise<void> {
  const results = await DB.batch(
    id === null
      ? [DB.prepare(MAKE_FIRST_ADMIN).bind(accountId)]
      : [DB.prepare(JOIN).bind(id, accountId, Date.now()), DB.prepare("DELETE FROM invitations WHERE id = ?").bind(id)],
  );
  if ((results.at(-1) as D1Result).meta.changes === 0) throw invitationNotFound();
}
