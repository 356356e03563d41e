import { eq } from "drizzle-orm";
import type { Account } from "../../core/wire/account.ts";
import { database } from "../db/database.ts";
import { type AccountRow, accounts } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";

/** SQL that is true of an account that the server can do without. */
export const IS_NOT_LAST_ADMIN = `(NOT (accounts.is_admin AND accounts.active) OR EXISTS (
  SELECT 1 FROM accounts AS other WHERE other.is_admin = 1 AND other.active AND other.id != accounts.id))`;

export function lastAdmin(): Refusal {
  return new Refusal(409, "last_admin", "This is the server's only active admin. Make another one first.");
}

export function emailTaken(): Refusal {
  return new Refusal(409, "email_taken", "An account has this e-mail address already.");
}

export function presentAccount({ id, name, email, is_admin, active, createdAt }: AccountRow): Account {
  return { id, name, email, is_admin, active, created_at: createdAt.toISOString() };
}

export async function findAccount(env: Env, id: string): Promise<AccountRow> {
  const account = await database(env).select().from(accounts).where(eq(accounts.id, id)).get();
  if (account) return account;
  throw new Refusal(404, "account_not_found", "No account has this id.");
}

export function accountWith(env: Env, email: string): Promise<AccountRow | undefined> {
  return database(env).select().from(accounts).where(eq(accounts.email, email.toLowerCase())).get();
}

export async function needsAdmin(env: Env): Promise<boolean> {
  const admins = database(env).select({ id: accounts.id }).from(accounts).where(eq(accounts.is_admin, true));
  return (await admins.limit(1)).length === 0;
}
