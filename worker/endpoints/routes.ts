import { endpointChangesSchema, newEndpointSchema } from "../../core/wire/endpoint.ts";
import { tellAccounts } from "../accounts/revoke.ts";
import { database } from "../db/database.ts";
import type { EndpointRow } from "../db/schema.ts";
import { askOutbox } from "../delivery/desk.ts";
import { isLocal, type RouteContext } from "../env.ts";
import { readSettings } from "../http/input.ts";
import { callHub, tellHub } from "../hub/calls.ts";
import { admitAnonymous, renewed } from "../limits/anonymous.ts";
import { refuseOverCeilings } from "../limits/ceilings.ts";
import { limitCreation } from "../limits/creation.ts";
import { logFailure } from "../log.ts";
import { refuseDeduplicating, stillHolds } from "../relay/refusals.ts";
import { recheck } from "../signatures/recheck.ts";
import { changeSignature } from "../signatures/setting.ts";
import { askForSweep } from "../sweep/ask.ts";
import { authorize, creatorOf } from "./access.ts";
import { deleteEndpoint } from "./delete.ts";
import { newKey } from "./keys.ts";
import { presentEndpoint } from "./present.ts";
import { changeEndpoint, createEndpoint } from "./store.ts";

/** Only the hub's alarm removes an expired endpoint's requests, so the owner hears if it could not be set. */
async function planExpiry(c: RouteContext, { id, expires_at }: EndpointRow): Promise<void> {
  if (expires_at !== null) await callHub(c.env, id, (hub) => hub.planExpiry(id, expires_at));
}

export async function create(c: RouteContext): Promise<Response> {
  const account_id = await creatorOf(c);
  const idle_ms = account_id === null ? admitAnonymous(c.env) : null;
  const settings = await readSettings(c, newEndpointSchema);
  refuseOverCeilings(c.env, settings);
  refuseDeduplicating(settings);
  const visibility = settings.visibility ?? (isLocal(c.env) ? "link" : "private");
  const key = newKey();
  const blank = { id: crypto.randomUUID(), signature: null };
  const { signature, generated_secret } = await changeSignature(c.env, blank, settings.signature, Date.now());
  await limitCreation(c);
  const endpoint = await createEndpoint(
    database(c.env),
    { ...settings, id: blank.id, signature, visibility, account_id, idle_ms },
    key,
  );
  await planExpiry(c, endpoint);
  await tellAccounts(c.env, endpoint);
  return c.json({ ...presentEndpoint(c, endpoint, "owner"), key, generated_secret }, 201, {
    location: `/api/endpoints/${endpoint.slug}/`,
  });
}

export async function get(c: RouteContext): Promise<Response> {
  const { endpoint, role } = await authorize(c, "viewer");
  return c.json(presentEndpoint(c, await renewed(c.env, endpoint, Date.now()), role));
}

export async function change(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const changes = await readSettings(c, endpointChangesSchema);
  refuseOverCeilings(c.env, changes);
  refuseDeduplicating({ storage: endpoint.storage, deduplicate: endpoint.deduplicate, ...changes });
  if (changes.storage === "browser" && (await askOutbox(c.env, endpoint.id, "listDestinations")) !== "[]")
    throw stillHolds("destinations");
  const { signature, generated_secret } = await changeSignature(c.env, endpoint, changes.signature, Date.now());
  const changed = await changeEndpoint(database(c.env), endpoint.id, { ...changes, signature });
  // The owner must not hear that the endpoint is private while a reader's socket is still open.
  if (changes.visibility === "private") await callHub(c.env, endpoint.id, (hub) => hub.dismissReaders());
  await planExpiry(c, changed);
  if (changes.max_requests || changes.retention_days) {
    await askForSweep(c.env, endpoint.id);
    await tellHub(c.env, endpoint.id, (hub) => hub.enforceRetention(endpoint.id));
  }
  await tellHub(c.env, endpoint.id, (hub) => hub.endpointUpdated());
  const presented = presentEndpoint(c, changed, "owner");
  // The secret is saved whatever becomes of this, and a generated one is shown only here.
  if (signature) await recheck(c.env, changed, presented.url).catch((error) => logFailure("recheck", error));
  return c.json({ ...presented, generated_secret });
}

export async function remove(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "holder");
  await deleteEndpoint(c.env, endpoint);
  return c.body(null, 204);
}
