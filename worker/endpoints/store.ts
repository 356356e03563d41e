import { and, eq, gt, isNull, or, type SQL, sql } from "drizzle-orm";
import { stringifyJson } from "../../core/json/stringify.ts";
import type { EndpointChanges, NewEndpoint } from "../../core/wire/endpoint.ts";
import { removeClaims } from "../capture/claims.ts";
import type { Database } from "../db/database.ts";
import { claims, type EndpointRow, endpoints, links, listeners, requests } from "../db/schema.ts";
import { Refusal } from "../http/refusal.ts";
import { stillHolds } from "../relay/refusals.ts";
import { hashKey } from "./keys.ts";
import { alive, type Ending, expiryOf } from "./life.ts";
import { isReserved, randomSlug } from "./slugs.ts";

/** Settings whose signature has been sealed. */
type Sealed<Settings> = Omit<Settings, "signature"> & Partial<Pick<EndpointRow, "signature">>;

/** Saving a response starts its count of failures anew. */
function packResponse({ response }: Pick<EndpointChanges, "response">) {
  if (response === undefined) return { response };
  return { response: response && stringifyJson(response), failures_left: response?.fail_first ?? 0 };
}

function isLive(now: number): SQL | undefined {
  return and(isNull(endpoints.deleted_at), or(isNull(endpoints.expires_at), gt(endpoints.expires_at, now)));
}

export async function findEndpoint(db: Database, slug: string): Promise<EndpointRow> {
  return alive(await db.select().from(endpoints).where(eq(endpoints.slug, slug)).get(), Date.now());
}

/** Whether it lives or not. Its row is never deleted. */
export async function endpointById(db: Database, id: string): Promise<EndpointRow> {
  return (await db.select().from(endpoints).where(eq(endpoints.id, id)).get()) as EndpointRow;
}

export function endpointsOfKey(db: Database, key: string): Promise<EndpointRow[]> {
  const owned = and(eq(endpoints.key_hash, hashKey(key)), isLive(Date.now()));
  return db.select().from(endpoints).where(owned);
}

export async function createEndpoint(
  db: Database,
  settings: Sealed<NewEndpoint> &
    Pick<EndpointRow, "visibility"> &
    Partial<Pick<EndpointRow, "id" | "account_id" | "idle_ms">>,
  key: string,
  drawSlug: () => string = randomSlug,
): Promise<EndpointRow> {
  const slug = settings.slug ?? drawSlug();
  if (isReserved(slug)) throw new Refusal(409, "slug_reserved", `The slug ${slug} is reserved. Choose another.`);
  const now = Date.now();
  const ttl_ends_at = expiryOf(settings.ttl_seconds, now);
  const ends = [ttl_ends_at, settings.idle_ms && now + settings.idle_ms].filter(Boolean) as number[];
  const times = { created_at: now, ttl_ends_at, expires_at: ends.length > 0 ? Math.min(...ends) : null };
  const values = {
    id: crypto.randomUUID(),
    ...settings,
    ...packResponse(settings),
    ...times,
    slug,
    key_hash: hashKey(key),
  };
  const [created] = await db.insert(endpoints).values(values).onConflictDoNothing().returning();
  if (created) return created;
  if (settings.slug === undefined) return createEndpoint(db, settings, key, drawSlug);
  throw new Refusal(409, "slug_taken", `The slug ${slug} is in use, or once was. Choose another.`);
}

export async function changeEndpoint(db: Database, id: string, changes: Sealed<EndpointChanges>): Promise<EndpointRow> {
  const now = Date.now();
  const named = eq(endpoints.id, id);
  const ttl_ends_at = expiryOf(changes.ttl_seconds, now);
  const ttlEnd = ttl_ends_at === undefined ? endpoints.ttl_ends_at : ttl_ends_at;
  const idleEnd = sql`${now} + ${endpoints.idle_ms}`;
  const isLeavingServer = changes.storage === "browser";
  const values = {
    ...changes,
    ...packResponse(changes),
    ttl_ends_at,
    expires_at: sql`coalesce(min(${ttlEnd}, ${idleEnd}), ${ttlEnd}, ${idleEnd})`,
  };
  const [, [changed]] = await db.batch([
    db
      .update(endpoints)
      .set(values)
      .where(and(named, isLive(now), isLeavingServer ? eq(endpoints.request_count, 0) : undefined)),
    db.select().from(endpoints).where(named),
  ]);
  const endpoint = alive(changed, now);
  if (isLeavingServer && endpoint.storage === "server") throw stillHolds("requests");
  return endpoint;
}

/** Leaves only the slug behind. Clear the requests first: this removes the stragglers in one statement. */
export async function retireEndpoint(db: Database, id: string, ending: Ending): Promise<void> {
  const retired = {
    deleted_at: Date.now(),
    expires_at: ending === "deleted" ? null : undefined,
    name: null,
    ignore_paths: [],
    tracked_paths: [],
    signature: null,
    response: null,
    deduplicate: null,
    key_hash: "",
    request_count: 0,
    stored_bytes: 0,
    path_prefix: null,
    // In case the hub does not hear of it, or fails to empty itself.
    wake_at: 0,
  };
  await removeClaims(db.$client, id);
  await db.batch([
    db.update(endpoints).set(retired).where(eq(endpoints.id, id)),
    db.delete(requests).where(eq(requests.endpoint_id, id)),
    db.delete(claims).where(eq(claims.endpoint_id, id)),
    db.delete(links).where(eq(links.endpoint_id, id)),
    db.delete(listeners).where(eq(listeners.endpoint_id, id)),
  ]);
}
