import type { EndpointRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { expiryAfterUse } from "../limits/anonymous.ts";
import { USAGE, type Usage } from "../limits/usage.ts";
import { inForce, takeClaim } from "./claims.ts";
import { ADMITS, admitting, committing, isOrdinary, receive } from "./commit.ts";
import type { Arrival } from "./insert.ts";
import { IS_UNDER_PREFIX } from "./path-prefix.ts";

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

/** A hook on its way to D1, which is to take it only if the endpoint's rules are still those it was judged by. */
export interface Pending extends Judged {
  slug: string;
  rules: Rules;
  senderKeyHash: string | null;
}

const IS_ALLOWED = "(NOT require_auth OR key_hash IS ?)";
const PASSES = `${IS_ALLOWED} AND ${IS_UNDER_PREFIX} AND (NOT json_only OR ?)
  AND signature IS ? AND response IS ? AND deduplicate IS ? AND handshakes = ? AND (failures_left > 0) = ? AND storage = ?`;
// A repeated call uses up a second seq, which nothing depends on.
const NUMBER = `
  UPDATE endpoints
  SET ${receive("1")}, last_seq = last_seq + 1, failures_left = max(failures_left - ?2, 0),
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

export function compared({ signature, response, deduplicate, handshakes, is_failing, storage }: Rules): unknown[] {
  return [signature, response, deduplicate, handshakes, is_failing, storage];
}

/** The values of `PASSES`. Hooks to one endpoint that have the same ones are taken or refused alike. */
export function passing({ senderKeyHash, arrival, rules }: Pending): unknown[] {
  return [senderKeyHash, arrival.path, arrival.body_kind === "json" || !isOrdinary(arrival), ...compared(rules)];
}

function outcomeOf(db: D1Database, { senderKeyHash, arrival, slug }: Pending): D1PreparedStatement {
  return db.prepare(OUTCOME).bind(senderKeyHash, arrival.id, slug);
}

function claiming(db: D1Database, { arrival, claim }: Judged, now: number): D1PreparedStatement[] {
  if (!claim) return [];
  const mark = db.prepare(MARK_REPEAT).bind(...inForce(claim.key, now), arrival.id);
  return claim.isTaken ? [mark, ...takeClaim(db, claim.key, arrival.id, now)] : [mark];
}

/** Store one hook, or several that are alike. The last reads the `Outcome` of the first hook. */
export function storing(env: Env, alike: Pending[], now: number): D1PreparedStatement[] {
  const [first] = alike as [Pending];
  const arrivals = alike.map(({ arrival }) => arrival);
  return committing(env, first.slug, arrivals, now, {
    condition: [PASSES, ...passing(first)],
    further: claiming(env.DB, first, now),
    outcome: outcomeOf(env.DB, first),
  });
}

/** For a hook that is only relayed. The first gives its `seq`, and the second the rest of its `Outcome`. */
export function numbering(env: Env, hook: Pending, now: number): D1PreparedStatement[] {
  const values = [now, isOrdinary(hook.arrival), ...admitting(env, hook.slug, [hook.arrival], now), ...passing(hook)];
  return [env.DB.prepare(NUMBER).bind(...values), outcomeOf(env.DB, hook)];
}
