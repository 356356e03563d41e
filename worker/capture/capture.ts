import { previewBody } from "../../core/body/preview.ts";
import { inspectBody } from "../bodies/inspect.ts";
import { CHUNK_BYTES, packBody } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import { bodyLimit, type Env } from "../env.ts";
import { readPieces } from "../http/pieces.ts";
import { splitUrl } from "../http/url.ts";
import { isPlain } from "../search/plain.ts";
import { type Arrival, commit } from "./commit.ts";
import { sendersHeaders } from "./headers.ts";
import { labelsOf } from "./labels.ts";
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
    const inspection = await inspectBody(start, headers, isLarge);
    const { body, decodedSize } = inspection;
    const texts = {
      path: subPath && `/${subPath}`,
      query,
      headers: JSON.stringify(headers),
      ...(isLarge ? ({ body_storage: "chunks", body: "" } as const) : packBody(start)),
    };
    const arrival: Arrival = {
      id: crypto.randomUUID(),
      received_at: Date.now(),
      method: request.method,
      ...texts,
      ip: request.headers.get("cf-connecting-ip"),
      response_status: 200,
      ...(await labelsOf(headers, inspection)),
      is_plain: isPlain(texts, body),
      drift: "[]",
      original_id: null,
      reply: null,
      reply_detail: null,
      signature_status: "unchecked",
      signature_reason: null,
      body_kind: body.kind,
      body_size: start.length,
      decoded_size: decodedSize,
      body_error: body.error,
      preview: previewBody(body),
    };
    return await (isLarge ? commitInChunks(env, slug, arrival, start, pieces) : commit(env.DB, slug, arrival));
  } finally {
    // Unlocks the body, so that the rest of a refused one can be drained.
    await pieces.return(undefined);
  }
}
