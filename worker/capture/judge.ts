import { parseFields } from "../../core/body/fields.ts";
import { parseJson } from "../../core/json/parse.ts";
import { deliveryIdOf } from "../../core/providers/delivery-id.ts";
import { findHandshake, type Handshake } from "../../core/providers/handshakes.ts";
import { type Answer, configuredAnswer, failedAnswer, plainAnswer } from "../../core/responses/configured.ts";
import type { Verdict } from "../../core/signatures/verify.ts";
import type { ErrorBody } from "../../core/wire/error.ts";
import type { ResponseSettings } from "../../core/wire/response.ts";
import { documentOf } from "../bodies/document.ts";
import type { Inspection } from "../bodies/inspect.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { presentSummary } from "../requests/present.ts";
import { type Signing, signingOf } from "../signatures/setting.ts";
import { hashing, packVerdict, verdictOf } from "../signatures/verdict.ts";
import { claimKeyOf } from "./claims.ts";
import { isOrdinary } from "./commit.ts";
import type { Judged, Rules } from "./hook-statements.ts";
import type { Arrival } from "./insert.ts";

export interface Hook {
  arrival: Arrival;
  headers: Record<string, string>;
  inspection: Inspection;
  hookUrl: string;
}

interface Judgement extends Judged {
  answer: Answer;
}

const UNCHECKED: Verdict = { status: "unchecked", reason: null };

/** The same whatever is wrong, since the reason is for the owner. */
const REJECTION: Answer = {
  ...plainAnswer(401),
  body: JSON.stringify({
    error: "This endpoint takes only requests with a valid signature. Its owner can see why this one failed.",
    code: "signature_rejected",
  } satisfies ErrorBody),
};

function handshakeOf(
  { arrival, headers, inspection }: Hook,
  verdict: Verdict,
  signing?: Signing,
): Handshake | undefined {
  if (arrival.body_storage === "chunks") return undefined;
  const request = { method: arrival.method, headers, query: parseFields(arrival.query), body: inspection.body };
  if (typeof signing?.secret !== "string") return findHandshake(request);
  const { settings, secret } = signing;
  return findHandshake({ ...request, signing: { provider: settings.provider, secret, verdict, hashing } });
}

/** The answer to a request that may not go on for its signature, or undefined if it may. */
function rejectionOf(signing: Signing, verdict: Verdict, handshake?: Handshake): Answer | undefined {
  const { settings, secret, on_invalid } = signing;
  if (verdict.status === "valid") return undefined;
  // Discord drops a URL that accepts its deliberately bad signatures.
  if (settings.provider === "discord" && !(secret instanceof Refusal)) return REJECTION;
  if (on_invalid === "flag") return undefined;
  if (handshake && !handshake.isSigned) return handshake;
  // The fault is the server's, so the sender is asked to try again.
  if (secret instanceof Refusal) throw secret;
  return REJECTION;
}

async function usualAnswer({ headers, inspection }: Hook, arrival: Arrival, rules: Rules): Promise<Answer> {
  if (rules.response === null) return plainAnswer(200);
  const settings = parseJson(rules.response) as ResponseSettings;
  if (rules.is_failing) return failedAnswer(settings);
  const envelope = { ...presentSummary({ ...arrival, endpoint_id: rules.id, seq: 0 }), headers };
  return configuredAnswer(settings, envelope, await documentOf(inspection));
}

async function deliveryKeyOf({ headers, inspection }: Hook, { deduplicate }: Rules): Promise<string | undefined> {
  if (deduplicate === null) return undefined;
  const document = await documentOf(inspection);
  // The start of a batch does not name the whole of it.
  const body = inspection.isPartial && Array.isArray(document) ? undefined : document;
  const found = deliveryIdOf({ headers, body }, JSON.parse(deduplicate));
  return found && claimKeyOf(...found);
}

/** What an endpoint with these rules stores of a hook, and answers to it. It changes nothing. */
export async function judge(env: Env, hook: Hook, rules: Rules): Promise<Judgement> {
  const signing = signingOf(env, rules);
  const stored = { ...hook.arrival, endpoint_id: rules.id };
  const verdict = signing ? await verdictOf(env, signing, stored, hook.hookUrl) : UNCHECKED;
  const handshake = rules.handshakes ? handshakeOf(hook, verdict, signing) : undefined;
  const rejection = signing && rejectionOf(signing, verdict, handshake);
  const arrival = {
    ...hook.arrival,
    ...packVerdict(verdict),
    rejected: rejection !== undefined,
    handshake_provider: handshake?.provider ?? null,
    confirm_url: handshake?.confirmUrl ?? null,
  };
  const answer = rejection ?? handshake ?? (await usualAnswer(hook, arrival, rules));
  const key = isOrdinary(arrival) ? await deliveryKeyOf(hook, rules) : undefined;
  // A forgery must not shut out the real delivery, and a sender that is told of a failure must be able to try again.
  const isTaken = (!signing || verdict.status === "valid") && answer.status < 300;
  return { arrival: { ...arrival, response_status: answer.status }, answer, claim: key ? { key, isTaken } : undefined };
}
