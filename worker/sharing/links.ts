import { and, eq } from "drizzle-orm";
import { MAX_LINKS } from "../../core/wire/account-limits.ts";
import { type Link, newLinkSchema } from "../../core/wire/token.ts";
import type { Credential } from "../accounts/credentials.ts";
import { secretRevoked } from "../accounts/revoke.ts";
import { requireRoom } from "../accounts/room.ts";
import { database } from "../db/database.ts";
import { links } from "../db/schema.ts";
import { authorize } from "../endpoints/access.ts";
import { hashKey, newKey } from "../endpoints/keys.ts";
import type { RouteContext } from "../env.ts";
import { idOf, readFields } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { publicOrigin } from "../http/url.ts";
import { iso } from "../time.ts";

function present({ id, name, created_at }: typeof links.$inferSelect): Link {
  return { id, name, created_at: iso(created_at) };
}

export async function list(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const all = database(c.env).select().from(links).where(eq(links.endpoint_id, endpoint.id));
  return c.json((await all.orderBy(links.created_at)).map(present));
}

export async function create(c: RouteContext): Promise<Response> {
  const { endpoint, grants } = await authorize(c, "owner");
  const { name = null } = await readFields(c, newLinkSchema);
  const db = database(c.env);
  const count = db.$count(links, eq(links.endpoint_id, endpoint.id));
  await requireRoom(count, MAX_LINKS, "An endpoint can have # links. Revoke one first.");
  const token = newKey("link");
  const { account_id } = grants[0].credential as Credential;
  const row = {
    id: crypto.randomUUID(),
    hash: hashKey(token),
    endpoint_id: endpoint.id,
    account_id,
    name,
    created_at: Date.now(),
  };
  await db.insert(links).values(row);
  return c.json({ ...present(row), url: `${publicOrigin(c)}/${endpoint.slug}#link=${token}`, token }, 201);
}

export async function revoke(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const named = and(eq(links.id, idOf(c)), eq(links.endpoint_id, endpoint.id));
  if (!(await database(c.env).delete(links).where(named).returning().get())) {
    throw new Refusal(404, "link_not_found", "The endpoint has no link with this id.");
  }
  await secretRevoked(c.env, endpoint.id);
  return c.body(null, 204);
}
