import type { EndpointRow } from "../db/schema.ts";
import type { Life } from "../endpoints/life.ts";
import { Refusal } from "../http/refusal.ts";
import { inForce, takeClaim } from "./claims.ts";
import { type Arrival, commit, insertWhere, isOrdinary } from "./commit.ts";
import { keyRefusal } from "./sender-key.ts";

/** All that a hook's verdict and answer depend on. SQLite gives a truth as 0 or 1, and JSON as text. */
export interface Rules extends Pick<EndpointRow, "id" | "signature" | "response"> {
  deduplicate: string | null;
  handshakes: number;
  is_failing: number;
}

/** The endpoint as the transaction left it. */
export interface Outcome extends Rules, Life, Pick<EndpointRow, "respond_timeout_ms"> {
  has_responder: number;
  is_allowed: number;
  /** Null if the request was not stored. */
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
const INSERT = insertWhere(`${IS_ALLOWED} AND (NOT json_only OR ?)
  AND signature IS ? AND response IS ? AND deduplicate IS ? AND handshakes = ? AND (failures_left > 0) = ?`);
// When a commit is repeated, the claim may be this request's own, or a later one's.
const MARK_REPEAT = `
  UPDATE requests SET duplicate_of = claims.seq, response_status = 200 FROM claims
  WHERE claims.endpoint_id = requests.endpoint_id AND key_hash = ? AND claimed_at > ? AND requests.id = ?
    AND claims.seq < requests.seq`;
const OUTCOME = `
  SELECT endpoints.id, deleted_at, expires_at, signature, response, deduplicate, handshakes,
    failures_left > 0 AS is_failing, has_responder, respond_timeout_ms, ${IS_ALLOWED} AS is_allowed, seq, duplicate_of
  FROM endpoints LEFT JOIN requests ON requests.id = ? WHERE slug = ?`;

export function notJson({ body_kind, body_error }: Pick<Arrival, "body_kind" | "body_error">): Refusal {
  const reason = body_error ?? `This body is ${body_kind}.`;
  return new Refusal(400, "json_required", `This endpoint takes only JSON. ${reason}`);
}

function compared({ signature, response, deduplicate, handshakes, is_failing }: Rules): unknown[] {
  return [signature, response, deduplicate, handshakes, is_failing];
}

function claiming(db: D1Database, { arrival, claim }: Judged): D1PreparedStatement[] {
  if (!claim) return [];
  const now = Date.now();
  const mark = db.prepare(MARK_REPEAT).bind(...inForce(claim.key, now), arrival.id);
  return claim.isTaken ? [mark, ...takeClaim(db, claim.key, arrival.id, now)] : [mark];
}

/** Stores the hook only if the endpoint's rules are still those that it was judged by. */
export async function commitHook(
  db: D1Database,
  slug: string,
  judged: Judged,
  rules: Rules,
  senderKeyHash: string | null,
): Promise<Outcome> {
  const { arrival } = judged;
  const passesJsonOnly = arrival.body_kind === "json" || !isOrdinary(arrival);
  const outcome = await commit<Outcome>(db, slug, arrival, {
    insert: [INSERT, senderKeyHash, passesJsonOnly, ...compared(rules)],
    further: claiming(db, judged),
    outcome: db.prepare(OUTCOME).bind(senderKeyHash, arrival.id, slug),
  });
  if (outcome.seq !== null) return outcome;
  if (!outcome.is_allowed) throw keyRefusal(senderKeyHash);
  if (compared(outcome).every((value, at) => value === compared(rules)[at])) throw notJson(arrival);
  return outcome;
}
