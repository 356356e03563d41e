import { type Answer, plainAnswer } from "../../core/responses/configured.ts";
import { CHUNK_BYTES } from "../bodies/storage.ts";
import { bodyLimit, type Env } from "../env.ts";
import { readPieces } from "../http/pieces.ts";
import { Refusal } from "../http/refusal.ts";
import { hookUrlOf, splitUrl } from "../http/url.ts";
import { overflows, rateHeaders } from "../limits/usage.ts";
import type { Wait } from "../responses/live.ts";
import { type Handed, isOrdinary } from "./commit.ts";
import { commitHook, type Rules } from "./commit-hook.ts";
import { sendersHeaders } from "./headers.ts";
import { type Hook, judge } from "./judge.ts";
import { senderKeyHashOf } from "./sender-key.ts";
import { storeRequest } from "./store-request.ts";

export interface Captured {
  row: Handed;
  answer: Answer;
  /** For whichever answer the sender gets. */
  headers: Record<string, string>;
  /** Set if it is not stored: how long a browser has to keep it. */
  relayMs?: number;
  /** Set if a responder's answer is to be waited for in its place. */
  wait?: Wait;
}

const DEFAULT_RULES: Rules = {
  id: "",
  signature: null,
  response: null,
  deduplicate: null,
  handshakes: 1,
  is_failing: 0,
  storage: "server",
};
const MAX_JUDGEMENTS = 5;

/**
 * Judges by the default rules first, which costs most endpoints one call to D1. A commit under the wrong rules stores
 * nothing and brings back the right ones, so no setting is cached and none can be stale.
 */
async function admit(env: Env, slug: string, hook: Hook, senderKeyHash: string | null): Promise<Captured> {
  let rules = DEFAULT_RULES;
  for (let count = 0; count < MAX_JUDGEMENTS; count++) {
    const judgement = await judge(env, hook, rules);
    const outcome = await commitHook(env, slug, judgement, rules, senderKeyHash);
    const { id, seq, duplicate_of } = outcome;
    if (seq !== null) {
      const { arrival, answer, claim } = judgement;
      const row = { ...arrival, endpoint_id: id, seq, duplicate_of, overflows: overflows(env, outcome) };
      const headers = rateHeaders(env, outcome);
      if (rules.storage === "browser") return { row, answer, headers, relayMs: outcome.respond_timeout_ms };
      if (duplicate_of !== null) return { row: { ...row, response_status: 200 }, answer: plainAnswer(200), headers };
      const isRespondedTo = outcome.has_responder && isOrdinary(arrival) && !rules.is_failing;
      return {
        row,
        answer,
        headers,
        wait: isRespondedTo ? { ms: outcome.respond_timeout_ms, claimKey: claim?.key } : undefined,
      };
    }
    rules = outcome;
  }
  throw new Refusal(503, "unavailable", "The endpoint's settings kept changing. Try again.");
}

export function slugOfHook(request: Request): string {
  return splitUrl(request.url).path.split("/")[2] ?? "";
}

/** Resolves once the request is durable, unless it is to be relayed. */
export async function capture(request: Request, env: Env, origin: string): Promise<Captured> {
  const { path, query } = splitUrl(request.url);
  const slug = slugOfHook(request);
  const subPath = path.split("/").slice(3).join("/");
  const senderKeyHash = senderKeyHashOf(request);
  // A header that the deployment drops is not there when the body is read again, so it does not count now.
  const headers = sendersHeaders(request, env);
  const head = {
    method: request.method,
    path: subPath && `/${subPath}`,
    query,
    headers,
    senderKeyHash,
    ip: request.headers.get("cf-connecting-ip"),
    response_status: 200,
    rejected: false,
    original_id: null,
    reply: null,
    reply_detail: null,
  };
  return storeRequest(env, slug, head, readPieces(request, bodyLimit(env), CHUNK_BYTES), (arrival, inspection) =>
    admit(env, slug, { arrival, headers, inspection, hookUrl: hookUrlOf(origin, slug) }, senderKeyHash),
  );
}
