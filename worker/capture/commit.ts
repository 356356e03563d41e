import { getTableColumns } from "drizzle-orm";
import { type RequestRow, requests } from "../db/schema.ts";
import { endpointNotFound } from "../endpoints/store.ts";
import { Refusal } from "../http/refusal.ts";
import { retrying } from "../retry.ts";

/** A request that has no place in an endpoint yet. */
export type Arrival = Omit<RequestRow, "endpoint_id" | "seq">;

const COLUMNS = Object.keys(getTableColumns(requests)).filter(
  (name) => name !== "endpoint_id" && name !== "seq",
) as (keyof Arrival)[];

// Every hook runs these, so they are written once here instead of being built by drizzle each time.
const INSERT = `
  INSERT INTO requests (endpoint_id, seq, ${COLUMNS.join(", ")})
  SELECT id, last_seq + 1, ${COLUMNS.map(() => "?").join(", ")} FROM endpoints
  WHERE slug = ? AND deleted_at IS NULL AND (NOT json_only OR ? = 'json')
  ON CONFLICT (id) DO NOTHING`;
const ADVANCE = `
  UPDATE endpoints SET last_seq = last_seq + 1, request_count = request_count + 1
  WHERE slug = ? AND last_seq + 1 = (SELECT seq FROM requests WHERE id = ?)`;
const OUTCOME = `
  SELECT id AS endpoint_id, (SELECT seq FROM requests WHERE id = ?) AS seq FROM endpoints
  WHERE slug = ? AND deleted_at IS NULL`;

export function notJson({ body_kind, body_error }: Pick<Arrival, "body_kind" | "body_error">): Refusal {
  const reason = body_error ?? `This body is ${body_kind}.`;
  return new Refusal(400, "json_required", `This endpoint takes only JSON. ${reason}`);
}

/**
 * Finds the endpoint, stores the request and gives it the next `seq`, in one transaction and one round trip.
 * A second run with the same id changes nothing, so a call whose answer was lost can be repeated.
 */
export async function commit(db: D1Database, slug: string, arrival: Arrival): Promise<RequestRow> {
  const results = await retrying(() =>
    db.batch<{ endpoint_id: string; seq: number | null }>([
      db.prepare(INSERT).bind(...COLUMNS.map((name) => arrival[name]), slug, arrival.body_kind),
      db.prepare(ADVANCE).bind(slug, arrival.id),
      db.prepare(OUTCOME).bind(arrival.id, slug),
    ]),
  );
  const outcome = results[2]?.results[0];
  if (!outcome) throw endpointNotFound();
  if (outcome.seq === null) throw notJson(arrival);
  return { ...arrival, endpoint_id: outcome.endpoint_id, seq: outcome.seq };
}
