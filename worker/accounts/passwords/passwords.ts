import { and, eq, ne } from "drizzle-orm";
import type { Account, Reset, SignIn, SignUp } from "../../../core/wire/account.ts";
import { database } from "../../db/database.ts";
import { logins, resets, sessions } from "../../db/schema.ts";
import { hashKey, newKey } from "../../endpoints/keys.ts";
import type { Env } from "../../env.ts";
import { Refusal } from "../../http/refusal.ts";
import { type Admitting, findOffer, redeem } from "../../teams/offers.ts";
import { accountWith, emailTaken, findAccount, presentAccount } from "../store.ts";
import { openLibrary } from "./library.ts";
import { hash, verify } from "./scrypt.ts";

/** Turns one of better-auth's refusals into ours. */
function refusing(code: string, refusal: Refusal): (error: { body?: { code?: string } }) => never {
  return (error) => {
    throw error.body?.code === code ? refusal : error;
  };
}

/** All that needs a password's hash. Calls must take turns. */
export function openPasswords(env: Env) {
  const db = database(env);
  const last = { resetToken: "", resetAccountId: "" };
  const { api } = openLibrary(env, last);

  async function confirm(accountId: string, password: string): Promise<void> {
    const login = await db.select().from(logins).where(eq(logins.userId, accountId)).get();
    if (login && (await verify({ hash: login.password as string, password }))) return;
    throw new Refusal(403, "password_wrong", "This is not the account's password.");
  }

  return {
    confirm,

    async signUp({ invitation, ...body }: SignUp, admitting: Admitting): Promise<void> {
      const offer = invitation === undefined ? undefined : await findOffer(env, invitation, admitting);
      if (!(offer?.allows_sign_up ?? admitting.isOpen)) {
        throw new Refusal(403, "invitation_required", "Sign-up here needs an invitation from an admin.");
      }
      const isTaken = (await accountWith(env, body.email)) !== undefined;
      if (isTaken && !admitting.isOpen) throw emailTaken();
      // For an address that is taken, it hashes the password all the same, and stores nothing.
      const { user } = await api.signUpEmail({ body });
      if (offer && !isTaken) await redeem(env, offer, user.id);
    },

    async signIn(body: SignIn): Promise<{ account: Account; secret: string }> {
      const wrong = new Refusal(401, "sign_in_failed", "The e-mail address or the password is wrong.");
      const { token, user } = await api.signInEmail({ body }).catch(refusing("INVALID_EMAIL_OR_PASSWORD", wrong));
      const account = await findAccount(env, user.id);
      if (!account.active) {
        await db.delete(sessions).where(eq(sessions.token, token));
        throw new Refusal(403, "account_deactivated", "An admin has deactivated this account.");
      }
      // better-auth stores a session's token as it is. That one is never sent, and opens nothing.
      const secret = newKey("session");
      await db
        .update(sessions)
        .set({ token: hashKey(secret) })
        .where(eq(sessions.token, token));
      return { account: presentAccount(account), secret };
    },

    async change(accountId: string, password: string, newPassword: string, keptSessionId: string): Promise<void> {
      await confirm(accountId, password);
      const changed = { password: await hash(newPassword), updatedAt: new Date() };
      await db.batch([
        db.update(logins).set(changed).where(eq(logins.userId, accountId)),
        db.delete(sessions).where(and(eq(sessions.userId, accountId), ne(sessions.id, keptSessionId))),
        db.delete(resets).where(eq(resets.value, accountId)),
      ]);
    },

    /** Empty if no account has the address. */
    async resetToken(email: string): Promise<string> {
      last.resetToken = "";
      await api.requestPasswordReset({ body: { email } });
      return last.resetToken;
    },

    /** Resolves to the account's id. */
    async reset({ token, password }: Reset): Promise<string> {
      const spent = new Refusal(400, "reset_invalid", "This link was used, or is too old. Ask for another.");
      await api.resetPassword({ body: { token, newPassword: password } }).catch(refusing("INVALID_TOKEN", spent));
      await db.delete(resets).where(eq(resets.value, last.resetAccountId));
      return last.resetAccountId;
    },
  };
}

export type Passwords = ReturnType<typeof openPasswords>;
