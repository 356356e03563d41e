import { Buffer } from "node:buffer";
import { MAX_LIVE_RESPONSE_BYTES } from "../../core/wire/limits.ts";
import { liveResponseSchema } from "../../core/wire/response.ts";
import { database } from "../db/database.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { idOf, readInput } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub } from "../hub/calls.ts";
import { findRequest } from "../requests/store.ts";

/** Room for the largest body in base64, and its headers. */
const MAX_INPUT_BYTES = 1.5 * MAX_LIVE_RESPONSE_BYTES;

export async function respond(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const { body_base64, ...head } = await readInput(c, liveResponseSchema, "invalid_response", MAX_INPUT_BYTES);
  const body = new Uint8Array(Buffer.from(body_base64, "base64"));
  if (body.length > MAX_LIVE_RESPONSE_BYTES) {
    throw new Refusal(413, "body_too_large", `A response's body may have ${MAX_LIVE_RESPONSE_BYTES} bytes.`);
  }
  const { id } = await findRequest(database(c.env), endpoint.id, idOf(c), "full");
  if (await callHub(c.env, endpoint.id, (hub) => hub.respond(id, { ...head, body }))) return c.body(null, 204);
  throw new Refusal(409, "nobody_waiting", "This request's sender has already had its answer.");
}

export async function declineToRespond(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const { id } = await findRequest(database(c.env), endpoint.id, idOf(c), "full");
  await callHub(c.env, endpoint.id, (hub) => hub.stopWaiting(id));
  return c.body(null, 204);
}
