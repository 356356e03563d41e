import { fromBase64 } from "../body/base64.ts";
import type { Content } from "../body/document.ts";
import type { CapturedRequest } from "../wire/request.ts";
import type { ApiError } from "./api-error.ts";
import type { EndpointClient } from "./client.ts";

/** The sender's bytes, fetched only if they did not come with the request. */
export async function bytesOf(
  client: EndpointClient,
  { seq, body_base64 }: CapturedRequest,
): Promise<Uint8Array<ArrayBuffer>> {
  return body_base64 === null ? client.getBody(seq) : fromBase64(body_base64);
}

/** The body with `Content-Encoding` undone, or as it was sent where that cannot be done. */
export async function contentOf(
  client: EndpointClient,
  request: CapturedRequest,
  onUndecodable?: (reason: string) => void,
): Promise<Content> {
  const contentType = request.headers["content-type"];
  if (!request.headers["content-encoding"]) return { bytes: await bytesOf(client, request), contentType };
  try {
    return { bytes: await client.getBody(request.seq, { decoded: true }), contentType };
  } catch (error) {
    if ((error as ApiError).status !== 422) throw error;
    onUndecodable?.((error as ApiError).message);
    return { bytes: await bytesOf(client, request), contentType: undefined };
  }
}
