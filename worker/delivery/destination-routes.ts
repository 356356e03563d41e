import { newSecret } from "../../core/delivery/signature.ts";
import {
  destinationChangesSchema,
  newDestinationSchema,
  type Preview,
  previewInputSchema,
  rotationSchema,
} from "../../core/wire/destination.ts";
import { database } from "../db/database.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { JSON_TYPE } from "../http/headers.ts";
import { idOf, readInput, readSettings } from "../http/input.ts";
import { requireSending } from "../limits/anonymous.ts";
import { requireServerStorage } from "../relay/refusals.ts";
import { findRequest } from "../requests/store.ts";
import { seal } from "../signatures/sealing.ts";
import { askForSweep } from "../sweep/ask.ts";
import { askOutbox } from "./desk.ts";
import { checkChanges } from "./settings.ts";
import { guardTransform, transformed } from "./transform.ts";

const withSecret = (json: string, secret: string) => `${json.slice(0, -1)},"secret":${JSON.stringify(secret)}}`;

export async function list(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  return c.body(await askOutbox(c.env, endpoint.id, "listDestinations"), 200, JSON_TYPE);
}

export async function get(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  return c.body(await askOutbox(c.env, endpoint.id, "getDestination", idOf(c)), 200, JSON_TYPE);
}

export async function create(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  requireSending(c.env, endpoint);
  requireServerStorage(endpoint, "have destinations");
  const changes = await checkChanges(c, endpoint, await readSettings(c, newDestinationSchema));
  const secret = newSecret();
  const id = crypto.randomUUID();
  const origin = { id, endpointId: endpoint.id, afterSeq: endpoint.last_seq, secret: seal(c.env, endpoint.id, secret) };
  const created = await askOutbox(c.env, endpoint.id, "addDestination", origin, changes);
  const location = `/api/endpoints/${endpoint.slug}/destinations/${id}/`;
  return c.body(withSecret(created, secret), 201, { ...JSON_TYPE, location });
}

export async function change(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const changes = await checkChanges(c, endpoint, await readSettings(c, destinationChangesSchema));
  const changed = await askOutbox(c.env, endpoint.id, "changeDestination", idOf(c), changes);
  await askForSweep(c.env, endpoint.id);
  return c.body(changed, 200, JSON_TYPE);
}

export async function remove(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  await askOutbox(c.env, endpoint.id, "removeDestination", idOf(c));
  return c.body(null, 204);
}

export async function rotateSecret(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const { overlap_seconds = 0 } = await readSettings(c, rotationSchema);
  const secret = newSecret();
  const sealed = seal(c.env, endpoint.id, secret);
  const rotated = await askOutbox(c.env, endpoint.id, "rotateSecret", idOf(c), sealed, overlap_seconds * 1000);
  return c.body(withSecret(rotated, secret), 200, JSON_TYPE);
}

export async function previewTransform(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const { transform } = await readInput(c, previewInputSchema, "invalid_transform");
  await guardTransform(transform);
  const row = await findRequest(database(c.env), endpoint.id, idOf(c), "bytes");
  return c.json({ body: await transformed(row, transform) } satisfies Preview);
}
