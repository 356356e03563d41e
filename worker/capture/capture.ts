import { type Answer, plainAnswer } from "../../core/responses/configured.ts";
import { CHUNK_BYTES } from "../bodies/storage.ts";
import { bodyLimit } from "../config.ts";
import { readPieces } from "../http/pieces.ts";
import { Refusal } from "../http/refusal.ts";
import { hookUrlOf, splitUrl } from "../http/url.ts";
import { rateHeaders } from "../limits/usage.ts";
import type { Wait } from "../responses/live.ts";
import { type Handed, isOrdinary } from "./commit.ts";
import { commitHook } from "./commit-hook.ts";
import { sendersHeaders } from "./headers.ts";
import { type Invocation, rowOf } from "./hook-batch.ts";
import { type Hook, judge } from "./judge.ts";
import { DEFAULT_RULES, likelyRules, rememberRules } from "./likely-rules.ts";
import { senderKeyHashOf } from "./sender-key.ts";
import { storeRequest } from "./store-request.ts";

interface Captured {
  row: Handed;
  answer: Answer;
  /** For whichever answer the sender gets. */
  headers: Record<string, string>;
  /** Set if it is not stored: how long a browser has to keep it. */
  relayMs?: number;
  /** Set if a responder's answer is to be waited for in its place. */
  wait?: Wait;
  /** Its hub has been told of it. */
  isHandedOff?: boolean;
}

const MAX_JUDGEMENTS = 5;

/**
 * Judges by the rules that the endpoint is likely to have, which costs most hooks one call to D1. A commit under the
 * wrong rules stores nothing and brings back the right ones, so no setting can be stale.
 */
async function admit(
  invocation: Invocation,
  slug: string,
  hook: Hook,
  senderKeyHash: string | null,
): Promise<Captured> {
  const { env } = invocation;
  let rules = likelyRules(slug);
  let judgement = await judge(env, hook, rules).catch(() => {
    // A guess is no ground for a refusal.
    rules = DEFAULT_RULES;
    return judge(env, hook, rules);
  });
  for (let count = 0; count < MAX_JUDGEMENTS; count++) {
    const { arrival, answer, claim } = judgement;
    const pending = { slug, rules, senderKeyHash, arrival, claim };
    const outcome = await commitHook(invocation, pending);
    if (outcome.seq !== null) {
      const taken = { row: rowOf(env, pending, outcome), answer, headers: rateHeaders(env, outcome) };
      if (rules.storage === "browser") return { ...taken, relayMs: outcome.respond_timeout_ms };
      const isHandedOff = !outcome.has_responder;
      if (outcome.duplicate_of !== null) return { ...taken, answer: plainAnswer(200), isHandedOff };
      if (isHandedOff || !isOrdinary(arrival) || rules.is_failing) return { ...taken, isHandedOff };
      return { ...taken, wait: { ms: outcome.respond_timeout_ms, claimKey: claim?.key } };
    }
    rules = outcome;
    rememberRules(slug, rules);
    judgement = await judge(env, hook, rules);
  }
  throw new Refusal(503, "unavailable", "The endpoint's settings kept changing. Try again.");
}

export function slugOfHook(request: Request): string {
  return splitUrl(request.url).path.split("/")[2] ?? "";
}

/** Resolves once the request is durable, unless it is to be relayed. */
export async function capture(request: Request, invocation: Invocation, origin: string): Promise<Captured> {
  const { env } = invocation;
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
    admit(invocation, slug, { arrival, headers, inspection, hookUrl: hookUrlOf(origin, slug) }, senderKeyHash),
  );
}
