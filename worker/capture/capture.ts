import { CHUNK_BYTES } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import { bodyLimit, type Env } from "../env.ts";
import { readPieces } from "../http/pieces.ts";
import { splitUrl } from "../http/url.ts";
import { sendersHeaders } from "./headers.ts";
import { storeRequest } from "./store-request.ts";

/** Resolves once the request is durable. */
export function capture(request: Request, env: Env): Promise<RequestRow> {
  const { path, query } = splitUrl(request.url);
  const [, , slug = "", ...segments] = path.split("/");
  const subPath = segments.join("/");
  const head = {
    method: request.method,
    path: subPath && `/${subPath}`,
    query,
    // A header that the deployment drops is not there when the body is read again, so it does not count now.
    headers: sendersHeaders(request, env),
    ip: request.headers.get("cf-connecting-ip"),
    response_status: 200,
    original_id: null,
    reply: null,
    reply_detail: null,
  };
  return storeRequest(env, slug, head, readPieces(request, bodyLimit(env), CHUNK_BYTES));
}
