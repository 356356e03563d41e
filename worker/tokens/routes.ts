import { and, desc, eq } from "drizzle-orm";
import { newTokenSchema } from "../../core/wire/token.ts";
import { requireAccount, requireSession } from "../accounts/caller.ts";
import { reachedBy } from "../accounts/reach.ts";
import { accessChanged } from "../accounts/revoke.ts";
import { database } from "../db/database.ts";
import { endpoints, tokens } from "../db/schema.ts";
import type { Env, RouteContext } from "../env.ts";
import { idOf, readFields } from "../http/input.ts";
import { forbidden, Refusal } from "../http/refusal.ts";
import { DAY_MS } from "../time.ts";
import { createToken, presentToken, requireRoomForToken } from "./store.ts";

async function reachedEndpointId(env: Env, accountId: string, slug: string): Promise<string> {
  const named = and(eq(endpoints.slug, slug), reachedBy(env, accountId));
  const found = await database(env).select({ id: endpoints.id }).from(endpoints).where(named).get();
  if (found) return found.id;
  throw new Refusal(404, "endpoint_not_found", "Neither you nor your teams have an endpoint with this slug.");
}

export async function list(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  const rows = await database(c.env)
    .select({ token: tokens, slug: endpoints.slug })
    .from(tokens)
    .leftJoin(endpoints, eq(endpoints.id, tokens.endpoint_id))
    .where(eq(tokens.account_id, account_id))
    .orderBy(desc(tokens.created_at));
  return c.json(rows.map(({ token, slug }) => presentToken(token, slug)));
}

export async function create(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  const { name, scope, endpoint: slug = null, expires_in_days: days } = await readFields(c, newTokenSchema);
  const endpoint_id = slug && (await reachedEndpointId(c.env, account_id, slug));
  await requireRoomForToken(c.env, account_id);
  const expires_at = days && Date.now() + days * DAY_MS;
  return c.json(await createToken(c.env, { account_id, name, scope, endpoint_id, expires_at }, slug), 201);
}

export async function revoke(c: RouteContext): Promise<Response> {
  const caller = await requireAccount(c);
  const id = idOf(c);
  if (caller.kind === "token" && caller.id !== id) throw forbidden("A token may revoke itself, and no other.");
  const named = and(eq(tokens.id, id), eq(tokens.account_id, caller.account_id));
  if (!(await database(c.env).delete(tokens).where(named).returning().get())) {
    throw new Refusal(404, "token_not_found", "You have no token with this id.");
  }
  await accessChanged(c.env, [caller.account_id]);
  return c.body(null, 204);
}
