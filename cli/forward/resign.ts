import { fromBase64 } from "../../core/body/base64.ts";
import { ApiError } from "../../core/client/api-error.ts";
import type { EndpointClient } from "../../core/client/client.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { warn } from "../terminal.ts";
import type { Outgoing } from "./outgoing.ts";

/** Signing whatever arrives would hand anyone who knows the URL a valid signature. */
export function deservesSigning({ seq, signature: { status } }: CapturedRequest): boolean {
  const hasMatched = status === "valid" || status === "stale";
  if (!hasMatched)
    warn(`#${seq} goes as it came, since its signature is ${status}. \`hookdiff replay --resign\` signs any.`);
  return hasMatched;
}

/** The request signed as of now, for the URL that the app will see. The secret stays on the server. */
export async function resigned(
  client: EndpointClient,
  seq: number,
  outgoing: Outgoing,
  target: URL,
): Promise<Outgoing> {
  const origin = `${target.protocol}//${outgoing.headers.get("host") ?? target.host}`;
  const signed = await client
    .sign({
      request: seq,
      url: origin + outgoing.path,
      headers: Object.fromEntries(outgoing.headers),
    })
    .catch((error: unknown) => {
      // One request that cannot be signed must not block the rest.
      if (!(error instanceof ApiError && error.status === 400)) throw error;
      warn(`#${seq} goes as it came. ${error.message}`);
    });
  if (!signed) return outgoing;
  return {
    method: outgoing.method,
    path: signed.url.slice(origin.length),
    headers: new Map(Object.entries(signed.headers)),
    body: signed.body_base64 === null ? outgoing.body : fromBase64(signed.body_base64),
  };
}
