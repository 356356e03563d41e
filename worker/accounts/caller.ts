import { eq } from "drizzle-orm";
import { database } from "../db/database.ts";
import { type AccountRow, tokens } from "../db/schema.ts";
import { bearerOf, hashKey, looksLike } from "../endpoints/keys.ts";
import { credentialIdOf, provesTicket } from "../endpoints/tickets.ts";
import type { RouteContext } from "../env.ts";
import { forbidden, Refusal } from "../http/refusal.ts";
import { logFailure } from "../log.ts";
import { HOUR_MS } from "../time.ts";
import { sessionCookie } from "./cookie.ts";
import { type AccountCredential, type Credential, findCredentials, speaksForAccount } from "./credentials.ts";
import { findAccount } from "./store.ts";

/** What the account's socket has in a ticket where an endpoint's has its id. */
export const ACCOUNT_SOCKET = "account";

export function bearerKey(c: RouteContext): string | undefined {
  return bearerOf(c.req.header("authorization"));
}

function noteUse(c: RouteContext, { kind, id, last_used_at }: Credential): void {
  if (kind !== "token" || Date.now() - Number(last_used_at) < HOUR_MS) return;
  const update = database(c.env).update(tokens).set({ last_used_at: Date.now() }).where(eq(tokens.id, id));
  c.executionCtx.waitUntil(update.catch((error) => logFailure("token", error)));
}

/** The session, token or link that the caller has shown, and the one that a ticket names, which is yet to be proved. */
export async function shownBy(c: RouteContext, ticket?: string): Promise<{ shown: Credential[]; named: Credential[] }> {
  const [bearer = "", cookie = ""] = [bearerKey(c), sessionCookie(c)];
  const hashes = [
    ...(looksLike("token", bearer) || looksLike("link", bearer) ? [hashKey(bearer)] : []),
    ...(looksLike("session", cookie) ? [hashKey(cookie)] : []),
  ];
  const named = await findCredentials(c.env, hashes, ticket && credentialIdOf(ticket));
  const shown = named.filter(({ hash }) => hashes.includes(hash));
  for (const credential of shown) noteUse(c, credential);
  return { shown, named };
}

/** A session can do all that a token can, so it is preferred. */
export async function accountCredential(c: RouteContext, ticket?: string): Promise<AccountCredential | undefined> {
  const { shown, named } = await shownBy(c, ticket);
  const proved = named.filter((each) => shown.includes(each) || provesTicket(c.env, each, ACCOUNT_SOCKET, ticket));
  const speaking = proved.filter(speaksForAccount);
  return speaking.find(({ kind }) => kind === "session") ?? speaking[0];
}

export function tokenInvalid(): Refusal {
  return new Refusal(401, "token_invalid", "This token was revoked, has expired, or is not from this server.");
}

export function signInRequired(): Refusal {
  return new Refusal(401, "sign_in_required", "This needs an account. Sign in first.");
}

/** For a route that a token may use too. */
export async function requireAccount(c: RouteContext, ticket?: string): Promise<AccountCredential> {
  const credential = await accountCredential(c, ticket);
  if (credential) return credential;
  if (looksLike("token", bearerKey(c) ?? "")) throw tokenInvalid();
  throw signInRequired();
}

/** A token must not be able to make another, or to change its account. */
export async function requireSession(c: RouteContext): Promise<AccountCredential> {
  const credential = await requireAccount(c);
  if (credential.kind === "session") return credential;
  throw forbidden("No token may do this. Sign in to the dashboard.");
}

export async function requireAdmin(c: RouteContext): Promise<AccountRow> {
  const account = await findAccount(c.env, (await requireSession(c)).account_id);
  if (account.is_admin) return account;
  throw forbidden("Only an admin may do this.");
}
