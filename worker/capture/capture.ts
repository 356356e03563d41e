import type { Answer } from "../../core/responses/configured.ts";
import { CHUNK_BYTES } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import { bodyLimit, type Env } from "../env.ts";
import { readPieces } from "../http/pieces.ts";
import { Refusal } from "../http/refusal.ts";
import { hookUrlOf, splitUrl } from "../http/url.ts";
import { commitHook, isOrdinary, type Rules } from "./commit.ts";
import { sendersHeaders } from "./headers.ts";
import { type Hook, judge } from "./judge.ts";
import { storeRequest } from "./store-request.ts";

export interface Captured {
  row: RequestRow;
  answer: Answer;
  /** How long to wait for a responder's answer in its place, if there is a responder. */
  waitMs?: number;
}

const DEFAULT_RULES: Rules = { id: "", signature: null, response: null, handshakes: 1, is_failing: 0 };
const MAX_JUDGEMENTS = 5;

/**
 * Judges by the default rules first, which costs most endpoints one call to D1. A commit under the wrong rules stores
 * nothing and brings back the right ones, so no setting is cached and none can be stale.
 */
async function admit(env: Env, slug: string, hook: Hook): Promise<Captured> {
  let rules = DEFAULT_RULES;
  for (let count = 0; count < MAX_JUDGEMENTS; count++) {
    const { arrival, answer } = await judge(env, hook, rules);
    const outcome = await commitHook(env.DB, slug, arrival, rules);
    if (outcome.seq !== null) {
      const isRespondedTo = outcome.has_responder && isOrdinary(arrival) && !rules.is_failing;
      const waitMs = isRespondedTo ? outcome.respond_timeout_ms : undefined;
      return { row: { ...arrival, endpoint_id: outcome.id, seq: outcome.seq }, answer, waitMs };
    }
    rules = outcome;
  }
  throw new Refusal(503, "unavailable", "The endpoint's settings kept changing. Try again.");
}

/** Resolves once the request is durable. */
export function capture(request: Request, env: Env, origin: string): Promise<Captured> {
  const { path, query } = splitUrl(request.url);
  const [, , slug = "", ...segments] = path.split("/");
  const subPath = segments.join("/");
  // A header that the deployment drops is not there when the body is read again, so it does not count now.
  const headers = sendersHeaders(request, env);
  const head = {
    method: request.method,
    path: subPath && `/${subPath}`,
    query,
    headers,
    ip: request.headers.get("cf-connecting-ip"),
    response_status: 200,
    rejected: false,
    original_id: null,
    reply: null,
    reply_detail: null,
  };
  return storeRequest(env, slug, head, readPieces(request, bodyLimit(env), CHUNK_BYTES), (arrival, inspection) =>
    admit(env, slug, { arrival, headers, inspection, hookUrl: hookUrlOf(origin, slug) }),
  );
}
