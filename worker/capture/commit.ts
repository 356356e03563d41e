import { getTableColumns } from "drizzle-orm";
import { type RequestRow, requests } from "../db/schema.ts";
import { alive } from "../endpoints/life.ts";
import type { Env } from "../env.ts";
import { expiryAfterUse } from "../limits/anonymous.ts";
import { allowed, countAt, IS_WITHIN_LIMITS, refuseOverCap, type Usage } from "../limits/usage.ts";
import { retrying } from "../retry.ts";

/** A request that has no place in an endpoint yet. */
export type Arrival = Omit<RequestRow, "endpoint_id" | "seq">;

/** A request on its way to the hub. */
export interface Handed extends RequestRow {
  /** Its endpoint now holds more than it may, so the hub is to trim it. */
  overflows?: boolean;
}

const COLUMNS = Object.keys(getTableColumns(requests)).filter(
  (name) => name !== "endpoint_id" && name !== "seq",
) as (keyof Arrival)[];

/** For a query over `endpoints`. It takes `admitting`. */
export const ADMITS = `slug = ? AND deleted_at IS NULL AND (expires_at IS NULL OR expires_at > ?) AND ${IS_WITHIN_LIMITS}`;

/** What a hook or an event changes in its endpoint, stored or not. The first parameter is the time. */
export const RECEIVE = `last_received_at = max(coalesce(last_received_at, 0), ?1), ${countAt("?1")}`;

/** Every hook runs these statements, so they are written once instead of being built by drizzle each time. */
export const insertWhere = (condition: string): string => `
  INSERT INTO requests (endpoint_id, seq, ${COLUMNS.join(", ")})
  SELECT id, last_seq + 1, ${COLUMNS.map(() => "?").join(", ")} FROM endpoints
  WHERE ${ADMITS} AND storage = 'server' AND ${condition}
  ON CONFLICT (id) DO NOTHING`;
const advance = (further: string) => `
  UPDATE endpoints
  SET last_seq = last_seq + 1, request_count = request_count + 1, stored_bytes = stored_bytes + ?5,
    failures_left = iif(?4 AND failures_left > 0, failures_left - (SELECT duplicate_of IS NULL FROM requests WHERE id = ?3), failures_left),
    expires_at = ${expiryAfterUse("?1")} ${further}
  WHERE slug = ?2 AND last_seq + 1 = (SELECT seq FROM requests WHERE id = ?3)`;
const ADVANCE = { received: advance(`, ${RECEIVE}`), imported: advance("") };
// A statement of its own, so that only the first capture after a sweep writes to the index.
const ASK_FOR_SWEEP = `
  UPDATE endpoints SET wake_at = ?1
  WHERE slug = ?2 AND (wake_at IS NULL OR wake_at > ?1) AND EXISTS (SELECT 1 FROM requests WHERE id = ?3)`;

/** A hook that `json_only`, the configured response and a responder apply to. */
export function isOrdinary({ original_id, published, rejected, handshake_provider }: Arrival): boolean {
  return original_id === null && !published && !rejected && handshake_provider === null;
}

/** An import is no sender's, so the rate limit leaves it alone. */
export function admitting(env: Env, slug: string, { original_id }: Arrival, now: number): unknown[] {
  return [slug, now, ...allowed(env, now, original_id !== null)];
}

/** What differs between the ways in which a request arrives. */
export interface Statements {
  /** From `insertWhere`, with the values that its condition takes. */
  insert: [query: string, ...given: unknown[]];
  /** These run once the request is in its table. */
  further?: D1PreparedStatement[];
  /** Reads the endpoint as these statements leave it. */
  outcome: D1PreparedStatement;
}

/**
 * Finds the endpoint, checks its limits, stores the request and gives it the next `seq`, in one transaction and one round
 * trip. A second run with the same id changes nothing, so a call whose answer was lost can be repeated. No statement
 * fails for a refusal or depends on its place in the batch, so the statements of several requests could share one.
 */
export async function commit<Outcome extends Usage>(
  env: Env,
  slug: string,
  arrival: Arrival,
  now: number,
  { insert: [insert, ...given], further = [], outcome }: Statements,
): Promise<Outcome> {
  const { id, original_id, stored_bytes } = arrival;
  refuseOverCap(env, stored_bytes);
  const db = env.DB;
  const results = await retrying(() =>
    db.batch<Outcome>([
      db.prepare(insert).bind(...COLUMNS.map((name) => arrival[name]), ...admitting(env, slug, arrival, now), ...given),
      ...further,
      db
        .prepare(original_id === null ? ADVANCE.received : ADVANCE.imported)
        .bind(now, slug, id, isOrdinary(arrival), stored_bytes),
      db.prepare(ASK_FOR_SWEEP).bind(now, slug, id),
      outcome,
    ]),
  );
  return alive(results.at(-1)?.results[0], now);
}
