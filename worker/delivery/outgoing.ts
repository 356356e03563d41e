import { Buffer } from "node:buffer";
import { createHmac } from "node:crypto";
import { withSubPath } from "../../core/delivery/address.ts";
import { signatureHeaders } from "../../core/delivery/signature.ts";
import { editedHeaders } from "../../core/replay/edit.ts";
import { type Content, contentOf } from "../bodies/content.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { listed } from "../http/headers.ts";
import { Refusal } from "../http/refusal.ts";
import { unseal } from "../signatures/sealing.ts";
import type { Parcel } from "./lane.ts";
import { Unsendable } from "./report.ts";
import { guardTarget } from "./target.ts";
import { transformed } from "./transform.ts";

/** The ids of the endpoints that have passed a request on. */
const HOPS = "hookdiff-hops";
const MAX_HOPS = 8;

/** They describe the sender's bytes, and would be false of a transform's. */
const OF_THE_BYTES = ["content-encoding", "content-md5", "content-digest", "repr-digest", "digest"];

export interface Outgoing {
  url: string;
  method: string;
  headers: Record<string, string>;
  body: Content;
  /** The values of the destination's own headers. */
  secrets: string[];
}

function hopsAfter(headers: Record<string, string>, endpointId: string, isByHand: boolean): string {
  const hops = listed(headers[HOPS] ?? "");
  if (!isByHand && hops.includes(endpointId)) {
    throw new Unsendable("This endpoint has passed this request on before, so its destinations form a loop.");
  }
  if (!isByHand && hops.length >= MAX_HOPS) {
    throw new Unsendable(`This request has been passed on ${MAX_HOPS} times, which is taken for a loop.`);
  }
  return [...hops, endpointId].join(", ");
}

async function hmacOf(body: Content, key: Uint8Array, prefix: string): Promise<Uint8Array> {
  const hmac = createHmac("sha256", key).update(prefix);
  for await (const part of body instanceof Uint8Array ? [body] : body.read()) hmac.update(part);
  return hmac.digest();
}

/** The signed request for one attempt. Throws `Unsendable` or a `Refusal`. */
export async function outgoingOf(env: Env, row: RequestRow, parcel: Parcel): Promise<Outgoing> {
  const { endpointId, settings, secret, previous, headers: sealedHeaders } = parcel.destination;
  const url = settings.append_path ? withSubPath(settings.url, row) : settings.url;
  if (url === null) throw new Unsendable("The request's sub-path would lead out of the destination's path.");
  guardTarget(env, url);
  const headers = editedHeaders(JSON.parse(row.headers), {});
  const hops = hopsAfter(JSON.parse(row.headers), endpointId, parcel.by_hand === 1);
  const body =
    settings.transform === null ? contentOf(env, row) : Buffer.from(await transformed(row, settings.transform));
  let method = settings.method ?? row.method;
  if (settings.transform !== null) {
    for (const name of OF_THE_BYTES) delete headers[name];
    headers["content-type"] = "application/json";
    if (method === "GET" || method === "HEAD") method = "POST";
  }

  function open(sealed: string): string {
    const opened = unseal(env, endpointId, sealed);
    if (opened instanceof Refusal) throw opened;
    return opened;
  }
  const nowMs = Date.now();
  const extra = sealedHeaders.map(([name, sealed]) => [name, open(sealed)] as const);
  const secrets = (previous && nowMs < previous.until ? [secret, previous.secret] : [secret]).map(open);
  const signer = { signing: settings.signing, secrets, id: parcel.id, nowMs };
  const signature = await signatureHeaders(signer, (key, prefix) => hmacOf(body, key, prefix));
  // An earlier hop's signature must not pass for this one's.
  delete headers["hookdiff-signature"];
  return {
    url,
    method,
    headers: { ...headers, ...Object.fromEntries(extra), ...signature, [HOPS]: hops, "hookdiff-request-id": row.id },
    body,
    secrets: extra.map(([, value]) => value),
  };
}
