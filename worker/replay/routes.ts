import { Buffer } from "node:buffer";
import { editedHeaders, inLowerCase } from "../../core/replay/edit.ts";
import { isPublicTarget } from "../../core/replay/public-target.ts";
import type { SignedRequest } from "../../core/signatures/scheme.ts";
import { replayOptionsSchema, type Signed, type SignInput, signInputSchema } from "../../core/wire/replay.ts";
import { contentOf } from "../bodies/content.ts";
import { wholeBody } from "../bodies/storage.ts";
import { database } from "../db/database.ts";
import { authorize } from "../endpoints/access.ts";
import { type Env, isLocal, type RouteContext } from "../env.ts";
import { idOf, readInput } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub } from "../hub/calls.ts";
import { requireSending } from "../limits/anonymous.ts";
import { REPLAYS } from "../limits/quotas.ts";
import { tooMany } from "../limits/too-many.ts";
import { findRequest } from "../requests/store.ts";
import { resign } from "../signatures/resign.ts";
import { sendToTarget } from "./send.ts";

/** A body given in JSON is in memory several times over. A stored one is streamed, or to be signed, there once. */
const MAX_INPUT_BYTES = 8 * 1024 * 1024;

async function guardHosted(c: RouteContext, endpointId: string, url: string): Promise<void> {
  if (!isPublicTarget(new URL(url))) {
    const message = "This server replays only to public addresses. Reach your own machine with `hookdiff forward`.";
    throw new Refusal(400, "target_not_allowed", message);
  }
  const seconds = await callHub(c.env, endpointId, (hub) => hub.takeReplay());
  if (seconds === 0) return;
  throw tooMany(`An endpoint may replay ${REPLAYS.count} times a minute.`, seconds);
}

export async function replay(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  requireSending(c.env, endpoint);
  const options = await readInput(c, replayOptionsSchema, "invalid_replay", MAX_INPUT_BYTES);
  const row = await findRequest(database(c.env), endpoint.id, idOf(c), "bytes");
  if (!isLocal(c.env)) await guardHosted(c, endpoint.id, options.url);
  const request = {
    url: options.url,
    method: options.method?.toUpperCase() ?? row.method,
    headers: editedHeaders(JSON.parse(row.headers), options),
  };
  const edited = options.body === undefined ? undefined : Buffer.from(options.body);
  if (!options.resign) return c.json(await sendToTarget({ ...request, body: edited ?? contentOf(c.env, row) }));
  const body = edited ?? (await wholeBody(c.env, row));
  return c.json(await sendToTarget(resign(c.env, endpoint, { ...request, body }, Date.now())));
}

async function unsignedOf(env: Env, endpointId: string, input: SignInput): Promise<SignedRequest> {
  const { url, request: seq, method = "POST", headers, body_base64 = "" } = input;
  if (seq === undefined) {
    const body = Buffer.from(body_base64, "base64");
    return { url, method: method.toUpperCase(), headers: inLowerCase(headers ?? {}), body };
  }
  const row = await findRequest(database(env), endpointId, String(seq), "bytes");
  const chosen = headers ? inLowerCase(headers) : editedHeaders(JSON.parse(row.headers), {});
  return { url, method: row.method, headers: chosen, body: await wholeBody(env, row) };
}

export async function sign(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const input = await readInput(c, signInputSchema, "invalid_signing", MAX_INPUT_BYTES);
  const unsigned = await unsignedOf(c.env, endpoint.id, input);
  const { url, headers, body } = resign(c.env, endpoint, unsigned, Date.now());
  if (body === unsigned.body) return c.json({ url, headers, body_base64: null } satisfies Signed);
  const { "content-length": _outdated, ...rest } = headers;
  return c.json({ url, headers: rest, body_base64: Buffer.from(body).toString("base64") } satisfies Signed);
}
