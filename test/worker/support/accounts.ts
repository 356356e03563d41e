import { env } from "cloudflare:workers";
import { expect } from "vitest";
import { hash } from "../../../worker/accounts/passwords/scrypt.ts";
import { hashKey, newKey } from "../../../worker/endpoints/keys.ts";
import { call, newEndpoint } from "./client.ts";

export const PASSWORD = "a long enough password";
export const HOSTED = { MODE: "hosted" };

export const newEmail = () => `${crypto.randomUUID()}@example.com`;
export const run = (query, ...values) =>
  env.DB.prepare(query)
    .bind(...values)
    .all();
export const rows = async (query, ...values) => (await run(query, ...values)).results;

/** Checks the status, and gives the JSON if there is any. */
export async function answer(pending, status = 200) {
  const response = await pending;
  const text = await response.text();
  expect(response.status, text).toBe(status);
  return text && JSON.parse(text);
}

/** A browser that holds this cookie. */
export function browser(cookie) {
  const as = { headers: { cookie } };
  const ask = (method) => (path, json, options) => call(`/api/${path}`, { method, json, ...as, ...options });
  const [get, post, put, patch, remove] = ["GET", "POST", "PUT", "PATCH", "DELETE"].map(ask);
  return {
    ...{ as, get, post, put, patch, remove },
    token: (scope, settings) => answer(post("tokens/", { name: scope, scope, ...settings }), 201),
    endpoint: (settings) => newEndpoint({ visibility: "private", ...settings }, as),
    async team(...others) {
      const team = await answer(post("teams/", { name: "Payments" }), 201);
      const invite = async () => tokenIn(await answer(post("invitations/", { team_id: team.id }), 201));
      for (const other of others) await answer(other.post("invitations/accept/", { token: await invite() }), 204);
      const share = (endpoint) => answer(put(`endpoints/${endpoint.slug}/team/`, { team_id: team.id }));
      return {
        ...team,
        invite,
        share,
        path: `teams/${team.id}/`,
        member: ({ id }) => `teams/${team.id}/members/${id}/`,
      };
    },
  };
}

export const tokenIn = ({ url }) => new URL(url).hash.slice(1);

export async function signIn(email, password = PASSWORD) {
  const response = await call("/api/auth/sign-in/", { json: { email, password } });
  return { ...(await answer(response)), ...browser(response.headers.get("set-cookie").split(";")[0]) };
}

export async function newSession(accountId, expiresAt = Date.now() + 3_600_000) {
  const secret = newKey("session");
  const insert =
    "INSERT INTO sessions (id, hash, account_id, expires_at, created_at, updated_at) VALUES (?, ?, ?, ?, 0, 0)";
  await run(insert, crypto.randomUUID(), hashKey(secret), accountId, expiresAt);
  return browser(`hookdiff_session=${secret}`);
}

let passwordHash;

/** Writes the rows that signing up and in would, which spares two hashes of a quarter of a second each. */
export async function newAccount({ is_admin = false } = {}) {
  const [id, email] = [crypto.randomUUID(), newEmail()];
  passwordHash ??= await hash(PASSWORD);
  await run(
    `INSERT INTO accounts (id, name, email, email_verified, is_admin, created_at, updated_at)
     VALUES (?, 'Someone', ?, 0, ?, 0, 0)`,
    ...[id, email, is_admin],
  );
  await run(
    `INSERT INTO logins (id, account_id, provider, provider_account_id, password_hash, created_at, updated_at)
     VALUES (?1, ?1, 'credential', ?1, ?2, 0, 0)`,
    ...[id, passwordHash],
  );
  return { id, email, ...(await newSession(id)) };
}

/** Adds rows to a table until a limit is near: far quicker than asking for them. `n` counts from 1. */
export function addRows(count, table, columns, ...values) {
  const names = Object.keys(columns).join(", ");
  const counter = `WITH RECURSIVE counter(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < ${count})`;
  return run(
    `${counter} INSERT INTO ${table} (${names}) SELECT ${Object.values(columns).join(", ")} FROM counter`,
    ...values,
  );
}

export const RANDOM = "hex(randomblob(16))";
