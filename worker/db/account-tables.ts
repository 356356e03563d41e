import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Scope } from "../../core/wire/token.ts";

// better-auth reads and writes the first four tables, and knows their columns by these properties' names.

const date = (name: string) => integer(name, { mode: "timestamp_ms" });
const stamps = () => ({ createdAt: date("created_at").notNull(), updatedAt: date("updated_at").notNull() });

export const accounts = sqliteTable(
  "accounts",
  {
    id: text().primaryKey(),
    name: text().notNull(),
    /** In lower case. */
    email: text().notNull().unique(),
    emailVerified: integer("email_verified", { mode: "boolean" }).notNull(),
    image: text(),
    is_admin: integer({ mode: "boolean" }).notNull().default(false),
    active: integer({ mode: "boolean" }).notNull().default(true),
    ...stamps(),
  },
  (table) => [index("accounts_is_admin").on(table.is_admin)],
);

/** The ways in which an account signs in. A password is the only one, so the columns for OAuth stay empty. */
export const logins = sqliteTable(
  "logins",
  {
    id: text().primaryKey(),
    userId: text("account_id").notNull(),
    providerId: text("provider").notNull(),
    accountId: text("provider_account_id").notNull(),
    password: text("password_hash"),
    accessToken: text("access_token"),
    refreshToken: text("refresh_token"),
    idToken: text("id_token"),
    accessTokenExpiresAt: date("access_token_expires_at"),
    refreshTokenExpiresAt: date("refresh_token_expires_at"),
    scope: text(),
    ...stamps(),
  },
  (table) => [index("logins_account").on(table.userId)],
);

export const sessions = sqliteTable(
  "sessions",
  {
    id: text().primaryKey(),
    /** The hash of the cookie's value. */
    token: text("hash").notNull().unique(),
    userId: text("account_id").notNull(),
    expiresAt: date("expires_at").notNull(),
    /** Both stay empty: better-auth is shown no header. */
    ipAddress: text("ip_address"),
    userAgent: text("user_agent"),
    ...stamps(),
  },
  (table) => [index("sessions_account").on(table.userId), index("sessions_expires_at").on(table.expiresAt)],
);

/** Links that reset a password. */
export const resets = sqliteTable(
  "resets",
  {
    id: text().primaryKey(),
    identifier: text("hash").notNull(),
    value: text("account_id").notNull(),
    expiresAt: date("expires_at").notNull(),
    ...stamps(),
  },
  (table) => [index("resets_hash").on(table.identifier), index("resets_expires_at").on(table.expiresAt)],
);

export const teams = sqliteTable("teams", {
  id: text().primaryKey(),
  name: text().notNull(),
  created_at: integer().notNull(),
});

export const members = sqliteTable(
  "members",
  {
    team_id: text().notNull(),
    account_id: text().notNull(),
    role: text({ enum: ["owner", "member"] }).notNull(),
    joined_at: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.team_id, table.account_id] }),
    index("members_account").on(table.account_id),
  ],
);

export const invitations = sqliteTable(
  "invitations",
  {
    id: text().primaryKey(),
    hash: text().notNull().unique(),
    /** Who made it. */
    account_id: text().notNull(),
    team_id: text(),
    created_at: integer().notNull(),
    expires_at: integer().notNull(),
  },
  (table) => [
    index("invitations_account").on(table.account_id),
    index("invitations_team").on(table.team_id),
    index("invitations_expires_at").on(table.expires_at),
  ],
);

export const tokens = sqliteTable(
  "tokens",
  {
    id: text().primaryKey(),
    hash: text().notNull().unique(),
    account_id: text().notNull(),
    name: text().notNull(),
    scope: text().$type<Scope>().notNull(),
    endpoint_id: text(),
    created_at: integer().notNull(),
    expires_at: integer(),
    last_used_at: integer(),
  },
  (table) => [index("tokens_account").on(table.account_id)],
);

/** Read-only links. */
export const links = sqliteTable(
  "links",
  {
    id: text().primaryKey(),
    hash: text().notNull().unique(),
    endpoint_id: text().notNull(),
    /** Who made it, unless the key did. It lasts only as long as their own access. */
    account_id: text(),
    name: text(),
    created_at: integer().notNull(),
  },
  (table) => [index("links_endpoint").on(table.endpoint_id), index("links_account").on(table.account_id)],
);

export const pairings = sqliteTable(
  "pairings",
  {
    /** Of the device code. */
    hash: text().primaryKey(),
    user_code: text().notNull().unique(),
    name: text().notNull(),
    scope: text().$type<Scope>().notNull(),
    expires_at: integer().notNull(),
    /** Both are null until someone decides. */
    account_id: text(),
    approved: integer({ mode: "boolean" }),
  },
  (table) => [index("pairings_expires_at").on(table.expires_at)],
);

/** The hubs where an account may have a socket open, so that a revocation need not call all that it could reach. */
export const listeners = sqliteTable(
  "listeners",
  { account_id: text().notNull(), endpoint_id: text().notNull() },
  (table) => [
    primaryKey({ columns: [table.account_id, table.endpoint_id] }),
    index("listeners_endpoint").on(table.endpoint_id),
  ],
);

export type AccountRow = typeof accounts.$inferSelect;
export type TokenRow = typeof tokens.$inferSelect;
