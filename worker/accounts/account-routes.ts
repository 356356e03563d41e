import { and, eq, notExists, sql } from "drizzle-orm";
import { accountDeletionSchema, passwordChangeSchema, profileSchema } from "../../core/wire/account.ts";
import { database } from "../db/database.ts";
import { accounts, resets } from "../db/schema.ts";
import type { RouteContext } from "../env.ts";
import { readFields } from "../http/input.ts";
import { ATTEMPTS, attempt, guessing } from "./attempts.ts";
import { askAuthenticator } from "./authenticator.ts";
import { requireAccount, requireSession } from "./caller.ts";
import { clearSessionCookie } from "./cookie.ts";
import { deleteAccount } from "./delete.ts";
import { accessChanged } from "./revoke.ts";
import { emailTaken, findAccount, presentAccount } from "./store.ts";

function confirmPassword(c: RouteContext, id: string, password: string): Promise<void> {
  return guessing(c, ATTEMPTS.confirmations, id, () => askAuthenticator(c.env, "confirm", id, password));
}

async function changeEmail(c: RouteContext, id: string, email: string, password = ""): Promise<void> {
  await confirmPassword(c, id, password);
  // The refusal below says that an address has an account.
  await attempt(c, ATTEMPTS.emailChanges, id);
  const db = database(c.env);
  const isFree = notExists(sql`(SELECT 1 FROM accounts AS other WHERE other.email = ${email})`);
  const [changed] = await db.batch([
    db
      .update(accounts)
      .set({ email })
      .where(and(eq(accounts.id, id), isFree))
      .returning(),
    // Those went to the old address.
    db.delete(resets).where(eq(resets.value, id)),
  ]);
  if (changed.length === 0) throw emailTaken();
}

export async function get(c: RouteContext): Promise<Response> {
  return c.json(presentAccount(await findAccount(c.env, (await requireAccount(c)).account_id)));
}

export async function changeProfile(c: RouteContext): Promise<Response> {
  const { id, ...before } = await findAccount(c.env, (await requireSession(c)).account_id);
  const { name, email = before.email, password } = await readFields(c, profileSchema);
  if (email.toLowerCase() !== before.email) await changeEmail(c, id, email.toLowerCase(), password);
  await database(c.env).update(accounts).set({ name, updatedAt: new Date() }).where(eq(accounts.id, id));
  return c.json(presentAccount(await findAccount(c.env, id)));
}

export async function changePassword(c: RouteContext): Promise<Response> {
  const { id, account_id } = await requireSession(c);
  const { password, new_password } = await readFields(c, passwordChangeSchema);
  await guessing(c, ATTEMPTS.confirmations, account_id, () =>
    askAuthenticator(c.env, "change", account_id, password, new_password, id),
  );
  await accessChanged(c.env, [account_id]);
  return c.body(null, 204);
}

export async function remove(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  await confirmPassword(c, account_id, (await readFields(c, accountDeletionSchema)).password);
  await deleteAccount(c.env, account_id);
  clearSessionCookie(c);
  return c.body(null, 204);
}
