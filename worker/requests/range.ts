import { and, asc, desc, eq, gt, lt, type SQL, sql } from "drizzle-orm";
import type { RangeQuery } from "../../core/wire/query.ts";
import { type EndpointRow, requests } from "../db/schema.ts";

/** The range ends at `endpoint.last_seq`, so that a page agrees with the endpoint's count. */
export function inRange(endpoint: EndpointRow, query: Omit<RangeQuery, "limit">): SQL {
  const { after = 0, before = Number.POSITIVE_INFINITY, event_type, subject } = query;
  // With no statistics, SQLite uses the event type's index only when told that few match. A subject's is better still.
  const type = subject === undefined ? sql`${requests.event_type}` : sql`+${requests.event_type}`;
  return and(
    eq(requests.endpoint_id, endpoint.id),
    event_type === undefined ? undefined : sql`unlikely(${type} IS ${event_type || null})`,
    subject === undefined ? undefined : eq(requests.subject_id, subject),
    gt(requests.seq, after),
    lt(requests.seq, Math.min(before, endpoint.last_seq + 1)),
  ) as SQL;
}

export function inOrder({ order }: RangeQuery): SQL {
  return order === "oldest" ? asc(requests.seq) : desc(requests.seq);
}

/** The part of a range that follows `seq`, in its order. */
export function beyond(query: RangeQuery, seq: number): RangeQuery {
  return query.order === "oldest" ? { ...query, after: seq } : { ...query, before: seq };
}

/** The part of a range that ends with `seq`, in its order. */
export function through(query: RangeQuery, seq: number): RangeQuery {
  return query.order === "oldest" ? { ...query, before: seq + 1 } : { ...query, after: seq - 1 };
}

/** The first of the rows, up to a total weight that no single row exceeds. */
export function upToWeight<Row extends { weight: number }>(rows: Row[], maxWeight: number): Row[] {
  let total = 0;
  return rows.filter(({ weight }) => {
    total += weight;
    return total <= maxWeight;
  });
}
