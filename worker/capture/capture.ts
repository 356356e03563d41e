import { previewBody } from "../../core/body/preview.ts";
import { inspectBody } from "../bodies/inspect.ts";
import { CHUNK_BYTES, packBody } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import { bodyLimit, type Env } from "../env.ts";
import { readPieces } from "../http/pieces.ts";
import { splitUrl } from "../http/url.ts";
import { type Arrival, commit } from "./commit.ts";
import { sendersHeaders } from "./headers.ts";
import { commitInChunks } from "./large-body.ts";

/** Resolves once the request is durable. */
export async function capture(request: Request, env: Env): Promise<RequestRow> {
  const { path, query } = splitUrl(request.url);
  const [, , slug = "", ...segments] = path.split("/");
  const subPath = segments.join("/");
  const headers = sendersHeaders(request, env);

  const pieces = readPieces(request, bodyLimit(env), CHUNK_BYTES);
  try {
    const start = (await pieces.next()).value as Uint8Array;
    const isLarge = start.length === CHUNK_BYTES;
    // A header that the deployment drops is not there when the body is read again, so it does not count now.
    const { body, decodedSize } = await inspectBody(start, headers, isLarge);
    const arrival: Arrival = {
      id: crypto.randomUUID(),
      received_at: Date.now(),
      method: request.method,
      path: subPath && `/${subPath}`,
      query,
      headers: JSON.stringify(headers),
      ip: request.headers.get("cf-connecting-ip"),
      response_status: 200,
      provider: null,
      event_type: null,
      subject_id: null,
      subject_path: null,
      is_plain: false,
      drift: "[]",
      signature_status: "unchecked",
      signature_reason: null,
      body_kind: body.kind,
      body_size: start.length,
      decoded_size: decodedSize,
      body_error: body.error,
      preview: previewBody(body),
      ...(isLarge ? { body_storage: "chunks", body: "" } : packBody(start)),
    };
    return await (isLarge ? commitInChunks(env, slug, arrival, start, pieces) : commit(env.DB, slug, arrival));
  } finally {
    // Unlocks the body, so that the rest of a refused one can be drained.
    await pieces.return(undefined);
  }
}
