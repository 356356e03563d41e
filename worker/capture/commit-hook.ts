import { alive } from "../endpoints/life.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { rateHeaders, refuseOverCap, refuseOverRate, refuseWhenFull } from "../limits/usage.ts";
import { refuseUnrelayable } from "../relay/refusals.ts";
import { retrying } from "../retry.ts";
import { type Batched, type Committed, commitInBatch, type Invocation } from "./hook-batch.ts";
import { compared, numbering, type Outcome, type Pending } from "./hook-statements.ts";
import type { Arrival } from "./insert.ts";
import { refuseOtherPath } from "./path-prefix.ts";
import { keyRefusal } from "./sender-key.ts";

export function notJson({ body_kind, body_error }: Arrival, headers: Record<string, string>): Refusal {
  const reason = body_error ?? `This body is ${body_kind}.`;
  return new Refusal(400, "json_required", `This endpoint takes only JSON. ${reason}`, headers);
}

async function number(env: Env, hook: Pending): Promise<Committed> {
  refuseUnrelayable(hook.arrival);
  const now = Date.now();
  const results = await retrying(() => env.DB.batch<Outcome>(numbering(env, hook, now)));
  const [numbered, found] = results.map(({ results }) => results[0]);
  return { outcome: { ...alive(found, now), ...numbered }, now, hadCompany: false };
}

function store(invocation: Invocation, hook: Batched): Promise<Committed> {
  refuseOverCap(invocation.env, hook.arrival.stored_bytes);
  return commitInBatch(invocation, hook);
}

/** Takes the hook, or refuses it, or with a null `seq` gives the rules that it should have been judged by. */
export async function commitHook(invocation: Invocation, hook: Batched): Promise<Outcome> {
  const { env } = invocation;
  const { arrival, rules, senderKeyHash } = hook;
  const committed = await (rules.storage === "browser" ? number(env, hook) : store(invocation, hook));
  const { now, hadCompany } = committed;
  const outcome = alive(committed.outcome, now);
  if (outcome.seq !== null) return outcome;
  refuseOtherPath(outcome, arrival.path);
  if (!outcome.is_allowed) throw keyRefusal(senderKeyHash);
  refuseOverRate(env, outcome, now);
  refuseWhenFull(env, outcome);
  if (compared(outcome).some((value, at) => value !== compared(rules)[at])) return outcome;
  if (hadCompany) return commitHook(invocation, { ...hook, isAlone: true });
  throw notJson(arrival, rateHeaders(env, outcome, now));
}
