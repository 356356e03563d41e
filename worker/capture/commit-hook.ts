import type { EndpointRow } from "../db/schema.ts";
import { alive } from "../endpoints/life.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { expiryAfterUse } from "../limits/anonymous.ts";
import { rateHeaders, refuseOverRate, refuseWhenFull, USAGE, type Usage } from "../limits/usage.ts";
import { refuseUnrelayable } from "../relay/refusals.ts";
import { retrying } from "../retry.ts";
import { inForce, takeClaim } from "./claims.ts";
import { ADMITS, type Arrival, admitting, commit, insertWhere, isOrdinary, RECEIVE } from "./commit.ts";
import { IS_UNDER_PREFIX, refuseOtherPath } from "./path-prefix.ts";
import { keyRefusal } from "./sender-key.ts";

/** All that a hook's verdict and answer depend on. SQLite gives a truth as 0 or 1, and JSON as text. */
export interface Rules extends Pick<EndpointRow, "id" | "signature" | "response" | "storage"> {
  deduplicate: string | null;
  handshakes: number;
  is_failing: number;
}

/** The endpoint as the transaction left it. */
export interface Outcome extends Rules, Usage, Pick<EndpointRow, "respond_timeout_ms" | "path_prefix"> {
  has_responder: number;
  is_allowed: number;
  /** Null if the request was not taken. */
  seq: number | null;
  duplicate_of: number | null;
}

/** A hook as it is to be stored. */
export interface Judged {
  arrival: Arrival;
  /** What it would share with a repeat, and whether it may count as the original. */
  claim?: { key: string; isTaken: boolean };
}

const IS_ALLOWED = "(NOT require_auth OR key_hash IS ?)";
const PASSES = `${IS_ALLOWED} AND ${IS_UNDER_PREFIX} AND (NOT json_only OR ?)
  AND signature IS ? AND response IS ? AND deduplicate IS ? AND handshakes = ? AND (failures_left > 0) = ? AND storage = ?`;
const INSERT = insertWhere(PASSES);
// For a hook that is only relayed. A repeated call uses up a second seq, which nothing depends on.
const NUMBER = `
  UPDATE endpoints
  SET ${RECEIVE}, last_seq = last_seq + 1, failures_left = max(failures_left - ?2, 0),
    expires_at = ${expiryAfterUse("?1")}, wake_at = min(coalesce(wake_at, ?1), ?1)
  WHERE ${ADMITS} AND ${PASSES} RETURNING last_seq AS seq`;
// When a commit is repeated, the claim may be this request's own, or a later one's.
const MARK_REPEAT = `
  UPDATE requests SET duplicate_of = claims.seq, response_status = 200 FROM claims
  WHERE claims.endpoint_id = requests.endpoint_id AND key_hash = ? AND claimed_at > ? AND requests.id = ?
    AND claims.seq < requests.seq`;
const OUTCOME = `
  SELECT endpoints.id, ${USAGE}, signature, response, deduplicate, handshakes, failures_left > 0 AS is_failing,
    has_responder, respond_timeout_ms, path_prefix, ${IS_ALLOWED} AS is_allowed, seq, duplicate_of
  FROM endpoints LEFT JOIN requests ON requests.id = ? WHERE slug = ?`;

export function notJson({ body_kind, body_error }: Arrival, headers: Record<string, string>): Refusal {
  const reason = body_error ?? `This body is ${body_kind}.`;
  return new Refusal(400, "json_required", `This endpoint takes only JSON. ${reason}`, headers);
}

function compared({ signature, response, deduplicate, handshakes, is_failing, storage }: Rules): unknown[] {
  return [signature, response, deduplicate, handshakes, is_failing, storage];
}

function claiming(db: D1Database, { arrival, claim }: Judged, now: number): D1PreparedStatement[] {
  if (!claim) return [];
  const mark = db.prepare(MARK_REPEAT).bind(...inForce(claim.key, now), arrival.id);
  return claim.isTaken ? [mark, ...takeClaim(db, claim.key, arrival.id, now)] : [mark];
}

/** Takes the hook only if the endpoint's rules are still those that it was judged by. */
export async function commitHook(
  env: Env,
  slug: string,
  judged: Judged,
  rules: Rules,
  senderKeyHash: string | null,
): Promise<Outcome> {
  const { arrival } = judged;
  const [db, now] = [env.DB, Date.now()];
  const passing = [
    senderKeyHash,
    arrival.path,
    arrival.body_kind === "json" || !isOrdinary(arrival),
    ...compared(rules),
  ];
  const read = db.prepare(OUTCOME).bind(senderKeyHash, arrival.id, slug);

  async function number(): Promise<Outcome> {
    refuseUnrelayable(arrival);
    const update = db.prepare(NUMBER).bind(now, isOrdinary(arrival), ...admitting(env, slug, arrival, now), ...passing);
    const [numbered, found] = (await retrying(() => db.batch<Outcome>([update, read]))).map(
      ({ results }) => results[0],
    );
    return { ...alive(found, now), ...numbered };
  }

  const store = () =>
    commit<Outcome>(env, slug, arrival, now, {
      insert: [INSERT, ...passing],
      further: claiming(db, judged, now),
      outcome: read,
    });
  const outcome = await (rules.storage === "browser" ? number() : store());
  if (outcome.seq !== null) return outcome;
  refuseOtherPath(outcome, arrival.path);
  if (!outcome.is_allowed) throw keyRefusal(senderKeyHash);
  refuseOverRate(env, outcome, now);
  refuseWhenFull(env, outcome);
  const isSame = compared(outcome).every((value, at) => value === compared(rules)[at]);
  if (isSame) throw notJson(arrival, rateHeaders(env, outcome, now));
  return outcome;
}
