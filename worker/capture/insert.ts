import { getTableColumns } from "drizzle-orm";
import { type RequestRow, requests } from "../db/schema.ts";

/** A request that has no place in an endpoint yet. */
export type Arrival = Omit<RequestRow, "endpoint_id" | "seq">;

/** SQL, and the values that it takes. */
export type Bound = [sql: string, ...values: unknown[]];

/** A statement takes 100 values: two for each request, and the rest for its condition. */
export const MAX_TOGETHER = 32;

const HEAD = Object.keys(getTableColumns(requests)).filter(
  (name) => !["endpoint_id", "seq", "body"].includes(name),
) as (keyof Arrival)[];

// Every hook runs one of these, so they are written once instead of being built by drizzle each time.
const INTO = `INSERT INTO requests (endpoint_id, seq, ${HEAD.join(", ")}, body)`;
const ONE = `${INTO} SELECT id, last_seq + 1, ${HEAD.map(() => "?").join(", ")}, ? FROM endpoints`;
const SEVERAL = `${INTO} SELECT id, last_seq + column1, ${HEAD.map((_, at) => `column2 ->> ${at}`).join(", ")}, column3
  FROM endpoints CROSS JOIN`;

const headOf = (arrival: Arrival) => HEAD.map((name) => arrival[name]);

/**
 * Stores all the requests under the next `seq`s of the endpoint that meets the condition, or none. Run again, it does
 * nothing for one request. For several it fails, since skipping those already stored would misnumber the rest.
 */
export function insertWhere(arrivals: Arrival[], [condition, ...values]: Bound): Bound {
  const [first] = arrivals as [Arrival];
  if (arrivals.length === 1) {
    return [`${ONE} WHERE ${condition} ON CONFLICT (id) DO NOTHING`, ...headOf(first), first.body, ...values];
  }
  const rows = arrivals.map((_, at) => `(${at + 1}, jsonb(?), ?)`).join(", ");
  const given = arrivals.flatMap((arrival) => [JSON.stringify(headOf(arrival)), arrival.body]);
  return [`${SEVERAL} (VALUES ${rows}) WHERE ${condition}`, ...given, ...values];
}
