import { drizzleAdapter } from "better-auth/adapters/drizzle";
import { betterAuth } from "better-auth/minimal";
import { relations } from "drizzle-orm";
import { drizzle } from "drizzle-orm/d1";
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from "../../../core/wire/account-limits.ts";
import { accounts, logins, resets, sessions } from "../../db/schema.ts";
import { newKey } from "../../endpoints/keys.ts";
import type { Env } from "../../env.ts";
import { SESSION_SECONDS } from "../cookie.ts";
import * as password from "./scrypt.ts";

const RESET_SECONDS = 3600;

const schema = {
  user: accounts,
  account: logins,
  session: sessions,
  verification: resets,
  // With these, a sign-in is one query whether or not the address is known.
  userRelations: relations(accounts, ({ many }) => ({ accounts: many(logins) })),
  accountRelations: relations(logins, ({ one }) => ({
    user: one(accounts, { fields: [logins.userId], references: [accounts.id] }),
  })),
};

/** What the last call told its callback, and does not return. */
interface Last {
  resetToken: string;
  resetAccountId: string;
}

/** better-auth, for calls alone: none of its own routes is served, and its cookies are never sent. */
export function openLibrary(env: Env, last: Last) {
  return betterAuth({
    database: drizzleAdapter(drizzle(env.DB, { schema }), { provider: "sqlite", schema }),
    baseURL: "https://hookdiff.invalid",
    // It signs only those cookies.
    secret: newKey("session"),
    // Its lines name addresses, and quote drizzle's errors.
    logger: { disabled: true },
    telemetry: { enabled: false },
    advanced: { database: { generateId: () => crypto.randomUUID(), joins: true } },
    session: { expiresIn: SESSION_SECONDS },
    verification: { storeIdentifier: "hashed" },
    emailAndPassword: {
      enabled: true,
      autoSignIn: false,
      minPasswordLength: MIN_PASSWORD_LENGTH,
      maxPasswordLength: MAX_PASSWORD_LENGTH,
      password: { hash: password.hash, verify: password.verify },
      resetPasswordTokenExpiresIn: RESET_SECONDS,
      revokeSessionsOnPasswordReset: true,
      async sendResetPassword({ token }) {
        last.resetToken = token;
      },
      async onPasswordReset({ user }) {
        last.resetAccountId = user.id;
      },
    },
  });
}
