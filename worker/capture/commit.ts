import { getTableColumns } from "drizzle-orm";
import { type RequestRow, requests } from "../db/schema.ts";
import { alive, type Life } from "../endpoints/life.ts";
import { retrying } from "../retry.ts";

/** A request that has no place in an endpoint yet. */
export type Arrival = Omit<RequestRow, "endpoint_id" | "seq">;

const COLUMNS = Object.keys(getTableColumns(requests)).filter(
  (name) => name !== "endpoint_id" && name !== "seq",
) as (keyof Arrival)[];

/** Every hook runs these statements, so they are written once instead of being built by drizzle each time. */
export const insertWhere = (condition: string): string => `
  INSERT INTO requests (endpoint_id, seq, ${COLUMNS.join(", ")})
  SELECT id, last_seq + 1, ${COLUMNS.map(() => "?").join(", ")} FROM endpoints
  WHERE slug = ? AND deleted_at IS NULL AND (expires_at IS NULL OR expires_at > ?) AND ${condition}
  ON CONFLICT (id) DO NOTHING`;
const ADVANCE = `
  UPDATE endpoints
  SET last_seq = last_seq + 1, request_count = request_count + 1,
    failures_left = iif(?1 AND failures_left > 0, failures_left - (SELECT duplicate_of IS NULL FROM requests WHERE id = ?3), failures_left)
  WHERE slug = ?2 AND last_seq + 1 = (SELECT seq FROM requests WHERE id = ?3)`;
// A statement of its own, so that only the first capture after a sweep writes to the index.
const ASK_FOR_SWEEP = `
  UPDATE endpoints SET wake_at = ?1
  WHERE slug = ?2 AND (wake_at IS NULL OR wake_at > ?1) AND EXISTS (SELECT 1 FROM requests WHERE id = ?3)`;

/** A hook that `json_only`, the configured response and a responder apply to. */
export function isOrdinary({ original_id, published, rejected, handshake_provider }: Arrival): boolean {
  return original_id === null && !published && !rejected && handshake_provider === null;
}

/** What differs between the ways in which a request arrives. */
export interface Statements {
  /** From `insertWhere`, with the values that its condition takes. */
  insert: [query: string, ...given: unknown[]];
  /** These run once the request is in its table. */
  further?: D1PreparedStatement[];
  /** Reads the endpoint as the transaction leaves it. */
  outcome: D1PreparedStatement;
}

/**
 * Finds the endpoint, stores the request and gives it the next `seq`, in one transaction and one round trip.
 * A second run with the same id changes nothing, so a call whose answer was lost can be repeated.
 */
export async function commit<Outcome extends Life>(
  db: D1Database,
  slug: string,
  arrival: Arrival,
  { insert: [insert, ...given], further = [], outcome }: Statements,
): Promise<Outcome> {
  const now = Date.now();
  const results = await retrying(() =>
    db.batch<Outcome>([
      db.prepare(insert).bind(...COLUMNS.map((name) => arrival[name]), slug, now, ...given),
      ...further,
      db.prepare(ADVANCE).bind(isOrdinary(arrival), slug, arrival.id),
      db.prepare(ASK_FOR_SWEEP).bind(now, slug, arrival.id),
      outcome,
    ]),
  );
  return alive(results.at(-1)?.results[0], now);
}
