import { getTableColumns } from "drizzle-orm";
import { type RequestRow, requests } from "../db/schema.ts";
import { alive, type Life } from "../endpoints/life.ts";
import { Refusal } from "../http/refusal.ts";
import { retrying } from "../retry.ts";

/** A request that has no place in an endpoint yet. */
export type Arrival = Omit<RequestRow, "endpoint_id" | "seq">;

const COLUMNS = Object.keys(getTableColumns(requests)).filter(
  (name) => name !== "endpoint_id" && name !== "seq",
) as (keyof Arrival)[];

// Every hook runs these, so they are written once here instead of being built by drizzle each time.
const insertWhere = (condition: string) => `
  INSERT INTO requests (endpoint_id, seq, ${COLUMNS.join(", ")})
  SELECT id, last_seq + 1, ${COLUMNS.map(() => "?").join(", ")} FROM endpoints
  WHERE slug = ? AND deleted_at IS NULL AND (expires_at IS NULL OR expires_at > ?) AND ${condition}
  ON CONFLICT (id) DO NOTHING`;
const INSERT_HOOK = insertWhere("(NOT json_only OR ? = 'json')");
const INSERT_IMPORT = insertWhere(`
  NOT EXISTS (SELECT 1 FROM requests WHERE endpoint_id = endpoints.id AND original_id = ?)
  AND NOT EXISTS (SELECT 1 FROM requests WHERE endpoint_id = endpoints.id AND id = ?)`);
const ADVANCE = `
  UPDATE endpoints SET last_seq = last_seq + 1, request_count = request_count + 1
  WHERE slug = ? AND last_seq + 1 = (SELECT seq FROM requests WHERE id = ?)`;
const OUTCOME = `
  SELECT id AS endpoint_id, deleted_at, expires_at, (SELECT seq FROM requests WHERE id = ?) AS seq FROM endpoints
  WHERE slug = ?`;

export function notJson({ body_kind, body_error }: Pick<Arrival, "body_kind" | "body_error">): Refusal {
  const reason = body_error ?? `This body is ${body_kind}.`;
  return new Refusal(400, "json_required", `This endpoint takes only JSON. ${reason}`);
}

function alreadyImported(): Refusal {
  return new Refusal(409, "already_imported", "This endpoint already holds a request with this id.");
}

/**
 * Finds the endpoint, stores the request and gives it the next `seq`, in one transaction and one round trip.
 * A second run with the same id changes nothing, so a call whose answer was lost can be repeated.
 */
export async function commit(db: D1Database, slug: string, arrival: Arrival): Promise<RequestRow> {
  const now = Date.now();
  const { original_id } = arrival;
  const values = [...COLUMNS.map((name) => arrival[name]), slug, now];
  const results = await retrying(() =>
    db.batch<Life & { endpoint_id: string; seq: number | null }>([
      original_id === null
        ? db.prepare(INSERT_HOOK).bind(...values, arrival.body_kind)
        : db.prepare(INSERT_IMPORT).bind(...values, original_id, original_id),
      db.prepare(ADVANCE).bind(slug, arrival.id),
      db.prepare(OUTCOME).bind(arrival.id, slug),
    ]),
  );
  const outcome = alive(results[2]?.results[0], now);
  if (outcome.seq === null) throw original_id === null ? notJson(arrival) : alreadyImported();
  return { ...arrival, endpoint_id: outcome.endpoint_id, seq: outcome.seq };
}
