import { getTableColumns } from "drizzle-orm";
import { type EndpointRow, type RequestRow, requests } from "../db/schema.ts";
import { alive, type Life } from "../endpoints/life.ts";
import { Refusal } from "../http/refusal.ts";
import { retrying } from "../retry.ts";

/** A request that has no place in an endpoint yet. */
export type Arrival = Omit<RequestRow, "endpoint_id" | "seq">;

/** All that a hook's verdict and answer depend on. SQLite gives a truth as 0 or 1. */
export interface Rules extends Pick<EndpointRow, "id" | "signature" | "response"> {
  handshakes: number;
  is_failing: number;
}

/** The endpoint as the transaction left it. */
export interface Outcome extends Rules, Life, Pick<EndpointRow, "respond_timeout_ms"> {
  has_responder: number;
  /** Null if the request was not stored. */
  seq: number | null;
}

const COLUMNS = Object.keys(getTableColumns(requests)).filter(
  (name) => name !== "endpoint_id" && name !== "seq",
) as (keyof Arrival)[];

// Every hook runs these, so they are written once here instead of being built by drizzle each time.
const insertWhere = (condition: string) => `
  INSERT INTO requests (endpoint_id, seq, ${COLUMNS.join(", ")})
  SELECT id, last_seq + 1, ${COLUMNS.map(() => "?").join(", ")} FROM endpoints
  WHERE slug = ? AND deleted_at IS NULL AND (expires_at IS NULL OR expires_at > ?) AND ${condition}
  ON CONFLICT (id) DO NOTHING`;
const INSERT_HOOK = insertWhere(`
  (NOT json_only OR ?) AND signature IS ? AND response IS ? AND handshakes = ? AND (failures_left > 0) = ?`);
const INSERT_IMPORT = insertWhere(`
  NOT EXISTS (SELECT 1 FROM requests WHERE endpoint_id = endpoints.id AND original_id = ?)
  AND NOT EXISTS (SELECT 1 FROM requests WHERE endpoint_id = endpoints.id AND id = ?)`);
const ADVANCE = `
  UPDATE endpoints
  SET last_seq = last_seq + 1, request_count = request_count + 1, failures_left = max(failures_left - ?, 0)
  WHERE slug = ? AND last_seq + 1 = (SELECT seq FROM requests WHERE id = ?)`;
// A statement of its own, so that only the first capture after a sweep writes to the index.
const ASK_FOR_SWEEP = `
  UPDATE endpoints SET wake_at = ?1
  WHERE slug = ?2 AND (wake_at IS NULL OR wake_at > ?1) AND EXISTS (SELECT 1 FROM requests WHERE id = ?3)`;
const OUTCOME = `
  SELECT id, deleted_at, expires_at, signature, response, handshakes, failures_left > 0 AS is_failing,
    has_responder, respond_timeout_ms, (SELECT seq FROM requests WHERE id = ?) AS seq
  FROM endpoints WHERE slug = ?`;

/** A hook that `json_only`, the configured response and a responder apply to. */
export function isOrdinary({ original_id, rejected, handshake_provider }: Arrival): boolean {
  return original_id === null && !rejected && handshake_provider === null;
}

/**
 * Finds the endpoint, stores the request and gives it the next `seq`, in one transaction and one round trip.
 * A second run with the same id changes nothing, so a call whose answer was lost can be repeated.
 */
async function commit(
  db: D1Database,
  slug: string,
  arrival: Arrival,
  insert: string,
  given: unknown[],
): Promise<Outcome> {
  const now = Date.now();
  const results = await retrying(() =>
    db.batch<Outcome>([
      db.prepare(insert).bind(...COLUMNS.map((name) => arrival[name]), slug, now, ...given),
      db.prepare(ADVANCE).bind(isOrdinary(arrival), slug, arrival.id),
      db.prepare(ASK_FOR_SWEEP).bind(now, slug, arrival.id),
      db.prepare(OUTCOME).bind(arrival.id, slug),
    ]),
  );
  return alive(results[3]?.results[0], now);
}

export function notJson({ body_kind, body_error }: Pick<Arrival, "body_kind" | "body_error">): Refusal {
  const reason = body_error ?? `This body is ${body_kind}.`;
  return new Refusal(400, "json_required", `This endpoint takes only JSON. ${reason}`);
}

const compared = ({ signature, response, handshakes, is_failing }: Rules) => [
  signature,
  response,
  handshakes,
  is_failing,
];

/** Stores the hook only if the endpoint's rules are still those that it was judged by. */
export async function commitHook(db: D1Database, slug: string, arrival: Arrival, rules: Rules): Promise<Outcome> {
  const passesJsonOnly = arrival.body_kind === "json" || !isOrdinary(arrival);
  const outcome = await commit(db, slug, arrival, INSERT_HOOK, [passesJsonOnly, ...compared(rules)]);
  const wasJudgedRightly = compared(outcome).every((value, at) => value === compared(rules)[at]);
  if (outcome.seq === null && wasJudgedRightly) throw notJson(arrival);
  return outcome;
}

export async function commitImport(db: D1Database, slug: string, arrival: Arrival): Promise<RequestRow> {
  const { id, seq } = await commit(db, slug, arrival, INSERT_IMPORT, [arrival.original_id, arrival.original_id]);
  if (seq === null) throw new Refusal(409, "already_imported", "This endpoint already holds a request with this id.");
  return { ...arrival, endpoint_id: id, seq };
}
