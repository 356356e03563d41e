import { eq } from "drizzle-orm";
import { resetRequestSchema, resetSchema, signInSchema, signUpSchema } from "../../core/wire/account.ts";
import { database } from "../db/database.ts";
import { sessions } from "../db/schema.ts";
import { hashKey } from "../endpoints/keys.ts";
import type { RouteContext } from "../env.ts";
import { readFields } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { networkOf } from "../limits/network.ts";
import { logFailure } from "../log.ts";
import { admittingOf } from "../teams/offers.ts";
import { ATTEMPTS, attempt, attemptFromNetwork, guessing } from "./attempts.ts";
import { askAuthenticator } from "./authenticator.ts";
import { clearSessionCookie, sessionCookie, setSessionCookie } from "./cookie.ts";
import { sendResetEmail, sendsResetEmail } from "./reset-email.ts";
import { accessChanged } from "./revoke.ts";

async function endSession(c: RouteContext): Promise<void> {
  const secret = sessionCookie(c);
  if (!secret) return;
  const named = eq(sessions.token, hashKey(secret));
  const ended = await database(c.env).delete(sessions).where(named).returning().get();
  if (ended) await accessChanged(c.env, [ended.userId]);
}

export async function signUp(c: RouteContext): Promise<Response> {
  const details = await readFields(c, signUpSchema);
  await attemptFromNetwork(c, ATTEMPTS.signUpsFromNetwork);
  await askAuthenticator(c.env, "signUp", details, admittingOf(c.env));
  return c.body(null, 204);
}

export async function signIn(c: RouteContext): Promise<Response> {
  const details = await readFields(c, signInSchema);
  const email = details.email.toLowerCase();
  await attemptFromNetwork(c, ATTEMPTS.signInsFromNetwork);
  const { account, secret } = await guessing(c, ATTEMPTS.guessesFromNetwork, `${email} ${networkOf(c.req.raw)}`, () =>
    guessing(c, ATTEMPTS.guessesFromAnywhere, email, () => askAuthenticator(c.env, "signIn", details)),
  );
  // Once its cookie is replaced, nobody could sign the earlier session out.
  await endSession(c);
  setSessionCookie(c, secret);
  return c.json(account);
}

export async function signOut(c: RouteContext): Promise<Response> {
  await endSession(c);
  clearSessionCookie(c);
  return c.body(null, 204);
}

export async function requestReset(c: RouteContext): Promise<Response> {
  const email = (await readFields(c, resetRequestSchema)).email.toLowerCase();
  if (!sendsResetEmail(c)) {
    throw new Refusal(409, "email_unavailable", "This server sends no such e-mail. Its admin can give you a link.");
  }
  await attemptFromNetwork(c, ATTEMPTS.resetsFromNetwork);
  await attempt(c, ATTEMPTS.resetEmails, email);
  // The answer leaves before the address is looked up, so its timing tells nothing.
  c.executionCtx.waitUntil(sendResetEmail(c, email).catch((error) => logFailure("reset e-mail", error)));
  return c.body(null, 204);
}

export async function reset(c: RouteContext): Promise<Response> {
  const details = await readFields(c, resetSchema);
  await attemptFromNetwork(c, ATTEMPTS.resetsFromNetwork);
  await accessChanged(c.env, [await askAuthenticator(c.env, "reset", details)]);
  return c.body(null, 204);
}
