import { parseJson } from "../../core/json/parse.ts";
import { type Endpoint, endpointChangesSchema, newEndpointSchema } from "../../core/wire/endpoint.ts";
import type { ResponseSettings } from "../../core/wire/response.ts";
import { database } from "../db/database.ts";
import type { EndpointRow } from "../db/schema.ts";
import { isLocal, type RouteContext } from "../env.ts";
import { readSettings } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { hookUrlOf, publicOrigin } from "../http/url.ts";
import { callHub, tellHub } from "../hub/calls.ts";
import { logFailure } from "../log.ts";
import { clearRequests } from "../requests/clear.ts";
import { recheck } from "../signatures/recheck.ts";
import { changeSignature, presentSignature } from "../signatures/setting.ts";
import { authorize, bearerKey, type Role } from "./access.ts";
import { newKey } from "./keys.ts";
import { changeEndpoint, createEndpoint, endpointsOfKey, retireEndpoint } from "./store.ts";
import { issueTicket } from "./tickets.ts";

function present(c: RouteContext, row: EndpointRow, role: Role): Endpoint {
  const { id, slug, name, visibility, json_only, ttl_seconds, ignore_paths, tracked_paths, request_count, last_seq } =
    row;
  const url = hookUrlOf(publicOrigin(c), slug);
  const created_at = new Date(row.created_at).toISOString();
  return {
    id,
    slug,
    url,
    created_at,
    expires_at: row.expires_at === null ? null : new Date(row.expires_at).toISOString(),
    name,
    visibility,
    json_only,
    ttl_seconds,
    ignore_paths,
    tracked_paths,
    signature: presentSignature(row, Date.now()),
    handshakes: row.handshakes,
    response: role === "owner" && row.response ? (parseJson(row.response) as ResponseSettings) : null,
    respond_timeout_ms: row.respond_timeout_ms,
    deduplicate: row.deduplicate,
    require_auth: row.require_auth,
    request_count,
    last_seq,
  };
}

/** Only the hub's alarm removes an expired endpoint's requests, so the owner hears if it could not be set. */
async function planExpiry(c: RouteContext, { id, expires_at }: EndpointRow): Promise<void> {
  if (expires_at !== null) await callHub(c.env, id, (hub) => hub.planExpiry(id, expires_at));
}

export async function create(c: RouteContext): Promise<Response> {
  const settings = await readSettings(c, newEndpointSchema);
  const visibility = settings.visibility ?? (isLocal(c.env) ? "link" : "private");
  const key = newKey();
  const blank = { id: crypto.randomUUID(), signature: null };
  const { signature, generated_secret } = await changeSignature(c.env, blank, settings.signature, Date.now());
  const endpoint = await createEndpoint(database(c.env), { ...settings, id: blank.id, signature, visibility }, key);
  await planExpiry(c, endpoint);
  return c.json({ ...present(c, endpoint, "owner"), key, generated_secret }, 201, {
    location: `/api/endpoints/${endpoint.slug}/`,
  });
}

export async function list(c: RouteContext): Promise<Response> {
  const key = bearerKey(c);
  if (!key) return c.json([]);
  const owned = await endpointsOfKey(database(c.env), key);
  if (owned.length === 0) throw new Refusal(401, "key_invalid", "No endpoint has this key.");
  return c.json(owned.map((endpoint) => present(c, endpoint, "owner")));
}

export async function get(c: RouteContext): Promise<Response> {
  const { endpoint, role } = await authorize(c, "reader");
  return c.json(present(c, endpoint, role));
}

export async function change(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const changes = await readSettings(c, endpointChangesSchema);
  const { signature, generated_secret } = await changeSignature(c.env, endpoint, changes.signature, Date.now());
  const changed = await changeEndpoint(database(c.env), endpoint.id, { ...changes, signature });
  // The owner must not hear that the endpoint is private while a reader's socket is still open.
  if (changes.visibility === "private") await callHub(c.env, endpoint.id, (hub) => hub.dismissReaders());
  await planExpiry(c, changed);
  await tellHub(c.env, endpoint.id, (hub) => hub.endpointUpdated());
  const presented = present(c, changed, "owner");
  // The secret is saved whatever becomes of this, and a generated one is shown only here.
  if (signature) await recheck(c.env, changed, presented.url).catch((error) => logFailure("recheck", error));
  return c.json({ ...presented, generated_secret });
}

export async function remove(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  // In this order, a deletion that fails half way leaves an endpoint that can be deleted again.
  await clearRequests(c.env, endpoint);
  await retireEndpoint(database(c.env), endpoint.id, "deleted");
  await tellHub(c.env, endpoint.id, (hub) => hub.endpointDeleted());
  return c.body(null, 204);
}

export async function createTicket(c: RouteContext): Promise<Response> {
  const { endpoint, role } = await authorize(c, "reader");
  return c.json(issueTicket(endpoint, role, Date.now()), 201);
}
