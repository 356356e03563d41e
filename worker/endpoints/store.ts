import { and, eq, isNull } from "drizzle-orm";
import type { EndpointChanges, NewEndpoint } from "../../core/wire/endpoint.ts";
import type { Database } from "../db/database.ts";
import { type EndpointRow, endpoints, requests } from "../db/schema.ts";
import { Refusal } from "../http/refusal.ts";
import { hashKey } from "./keys.ts";
import { isReserved, randomSlug } from "./slugs.ts";

const isLive = isNull(endpoints.deleted_at);

export function endpointNotFound(): Refusal {
  return new Refusal(404, "endpoint_not_found", "No endpoint has this slug. It may have been deleted.");
}

function found(endpoint: EndpointRow | undefined): EndpointRow {
  if (!endpoint) throw endpointNotFound();
  return endpoint;
}

export async function findEndpoint(db: Database, slug: string): Promise<EndpointRow> {
  const named = and(eq(endpoints.slug, slug), isLive);
  return found(await db.select().from(endpoints).where(named).get());
}

export function endpointsOfKey(db: Database, key: string): Promise<EndpointRow[]> {
  const owned = and(eq(endpoints.key_hash, hashKey(key)), isLive);
  return db.select().from(endpoints).where(owned);
}

export async function createEndpoint(
  db: Database,
  settings: NewEndpoint & Pick<EndpointRow, "visibility">,
  key: string,
  drawSlug: () => string = randomSlug,
): Promise<EndpointRow> {
  const slug = settings.slug ?? drawSlug();
  if (isReserved(slug)) throw new Refusal(409, "slug_reserved", `The slug ${slug} is reserved. Choose another.`);
  const values = { ...settings, slug, id: crypto.randomUUID(), key_hash: hashKey(key), created_at: Date.now() };
  const [created] = await db.insert(endpoints).values(values).onConflictDoNothing().returning();
  if (created) return created;
  if (settings.slug === undefined) return createEndpoint(db, settings, key, drawSlug);
  throw new Refusal(409, "slug_taken", `The slug ${slug} is in use, or once was. Choose another.`);
}

export async function changeEndpoint(db: Database, id: string, changes: EndpointChanges): Promise<EndpointRow> {
  // An update must set something, and `changes` may be empty.
  const update = db.update(endpoints).set({ ...changes, deleted_at: null });
  return found(
    await update
      .where(and(eq(endpoints.id, id), isLive))
      .returning()
      .get(),
  );
}

/** Leaves only the slug behind. Clear the requests first: this removes the stragglers in one statement. */
export async function retireEndpoint(db: Database, id: string): Promise<void> {
  const retired = {
    deleted_at: Date.now(),
    name: null,
    ignore_paths: [],
    tracked_paths: [],
    key_hash: "",
    request_count: 0,
  };
  await db.batch([
    db.update(endpoints).set(retired).where(eq(endpoints.id, id)),
    db.delete(requests).where(eq(requests.endpoint_id, id)),
  ]);
}
