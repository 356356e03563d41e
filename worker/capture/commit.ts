import type { RequestRow } from "../db/schema.ts";
import { alive } from "../endpoints/life.ts";
import type { Env } from "../env.ts";
import { expiryAfterUse } from "../limits/anonymous.ts";
import { allowed, countAt, IS_WITHIN_LIMITS, refuseOverCap, type Usage } from "../limits/usage.ts";
import { retrying } from "../retry.ts";
import { type Arrival, type Bound, insertWhere } from "./insert.ts";

/** A request on its way to the hub. */
export interface Handed extends RequestRow {
  /** Its endpoint now holds more than it may, so the hub is to trim it. */
  overflows?: boolean;
}

/** For a query over `endpoints`. It takes `admitting`. */
export const ADMITS = `slug = ? AND deleted_at IS NULL AND (expires_at IS NULL OR expires_at > ?) AND ${IS_WITHIN_LIMITS}`;

/** What `count` hooks or events change in their endpoint, stored or not. The first parameter is the time. */
export const receive = (count: string): string =>
  `last_received_at = max(coalesce(last_received_at, 0), ?1), ${countAt("?1", count)}`;

const advance = (further: string) => `
  UPDATE endpoints
  SET last_seq = last_seq + ?6, request_count = request_count + ?6, stored_bytes = stored_bytes + ?5,
    failures_left = iif(?4 AND failures_left > 0, failures_left - (SELECT duplicate_of IS NULL FROM requests WHERE id = ?3), failures_left),
    expires_at = ${expiryAfterUse("?1")} ${further}
  WHERE slug = ?2 AND last_seq + 1 = (SELECT seq FROM requests WHERE id = ?3)`;
const ADVANCE = { received: advance(`, ${receive("?6")}`), imported: advance("") };
// A statement of its own, so that only the first capture after a sweep writes to the index.
const ASK_FOR_SWEEP = `
  UPDATE endpoints SET wake_at = ?1
  WHERE slug = ?2 AND (wake_at IS NULL OR wake_at > ?1) AND EXISTS (SELECT 1 FROM requests WHERE id = ?3)`;

/** A hook that `json_only`, the configured response and a responder apply to. */
export function isOrdinary({ original_id, published, rejected, handshake_provider }: Arrival): boolean {
  return original_id === null && !published && !rejected && handshake_provider === null;
}

/** An import is no sender's, so the rate limit leaves it alone. */
export function admitting(env: Env, slug: string, arrivals: Arrival[], now: number): unknown[] {
  return [slug, now, ...allowed(env, now, arrivals.length, arrivals[0]?.original_id !== null)];
}

/** What differs between the ways in which a request arrives. */
interface Statements {
  /** What else the endpoint must meet. */
  condition: Bound;
  /** These run once the request is in its table. */
  further?: D1PreparedStatement[];
  /** Reads the endpoint as these statements leave it. */
  outcome: D1PreparedStatement;
}

/**
 * For one transaction: they find the endpoint, check its limits, store the requests and give them the next `seq`s.
 * None fails for a refusal or depends on its place in the batch, so the statements of other requests can share it.
 */
export function committing(
  env: Env,
  slug: string,
  arrivals: Arrival[],
  now: number,
  { condition: [condition, ...given], further = [], outcome }: Statements,
): D1PreparedStatement[] {
  const [first] = arrivals as [Arrival];
  const bytes = arrivals.reduce((sum, { stored_bytes }) => sum + stored_bytes, 0);
  const [insert, ...values] = insertWhere(arrivals, [
    `${ADMITS} AND storage = 'server' AND ${condition}`,
    ...admitting(env, slug, arrivals, now),
    ...given,
  ]);
  const advancing = first.original_id === null ? ADVANCE.received : ADVANCE.imported;
  return [
    env.DB.prepare(insert).bind(...values),
    ...further,
    env.DB.prepare(advancing).bind(now, slug, first.id, isOrdinary(first), bytes, arrivals.length),
    env.DB.prepare(ASK_FOR_SWEEP).bind(now, slug, first.id),
    outcome,
  ];
}

/** Commits one request in one round trip. A second run changes nothing, so a call whose answer was lost is repeated. */
export async function commit<Outcome extends Usage>(
  env: Env,
  slug: string,
  arrival: Arrival,
  now: number,
  statements: Statements,
): Promise<Outcome> {
  refuseOverCap(env, arrival.stored_bytes);
  const results = await retrying(() => env.DB.batch<Outcome>(committing(env, slug, [arrival], now, statements)));
  return alive(results.at(-1)?.results[0], now);
}
