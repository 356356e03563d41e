import { and, eq, sql } from "drizzle-orm";
import { adminChangesSchema } from "../../core/wire/account.ts";
import { database } from "../db/database.ts";
import { accounts, endpoints, pairings, resets, sessions, tokens } from "../db/schema.ts";
import type { RouteContext } from "../env.ts";
import { idOf, readFields } from "../http/input.ts";
import { askAuthenticator } from "./authenticator.ts";
import { requireAdmin } from "./caller.ts";
import { resetUrl } from "./reset-email.ts";
import { accessChanged } from "./revoke.ts";
import { findAccount, IS_NOT_LAST_ADMIN, lastAdmin, presentAccount } from "./store.ts";

export async function list(c: RouteContext): Promise<Response> {
  await requireAdmin(c);
  return c.json((await database(c.env).select().from(accounts).orderBy(accounts.createdAt)).map(presentAccount));
}

export async function change(c: RouteContext): Promise<Response> {
  await requireAdmin(c);
  const changes = await readFields(c, adminChangesSchema);
  const { id } = await findAccount(c.env, idOf(c));
  const db = database(c.env);
  const takesAway = Object.values(changes).includes(false);
  const isInactive = sql`(SELECT NOT active FROM accounts WHERE accounts.id = ${id})`;
  const [[changed]] = await db.batch([
    db
      .update(accounts)
      .set({ ...changes, updatedAt: new Date() })
      .where(and(eq(accounts.id, id), takesAway ? sql.raw(IS_NOT_LAST_ADMIN) : undefined))
      .returning(),
    db.update(endpoints).set({ suspended: isInactive }).where(eq(endpoints.account_id, id)),
    db.delete(sessions).where(and(eq(sessions.userId, id), isInactive)),
    db.delete(resets).where(and(eq(resets.value, id), isInactive)),
    db.delete(tokens).where(and(eq(tokens.account_id, id), isInactive)),
    db.delete(pairings).where(and(eq(pairings.account_id, id), isInactive)),
  ]);
  if (!changed) throw lastAdmin();
  if (!changed.active) await accessChanged(c.env, [id], id);
  return c.json(presentAccount(changed));
}

export async function createResetLink(c: RouteContext): Promise<Response> {
  await requireAdmin(c);
  const { email } = await findAccount(c.env, idOf(c));
  return c.json({ url: resetUrl(c, await askAuthenticator(c.env, "resetToken", email)) }, 201);
}
