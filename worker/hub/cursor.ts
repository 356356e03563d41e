import { and, eq, gt, lte, sql } from "drizzle-orm";
import type { Database } from "../db/database.ts";
import { type EndpointRow, endpoints, type RequestRow, requests } from "../db/schema.ts";
import { upToWeight } from "../requests/range.ts";
import { COLUMNS, WEIGHTS } from "../requests/store.ts";

/** The drift of this many requests also fits in one bound value. */
const PAGE_ROWS = 100;

export interface Stretch {
  rows: RequestRow[];
  /** The rows account for every seq up to this one. */
  throughSeq: number;
  hasMore: boolean;
}

/** Whether requests that were handed off are the very next after a cursor, so that nothing need be read from D1. */
export function comeNext(handed: RequestRow[], cursor: number): boolean {
  return handed.length > 0 && handed.every(({ seq }, at) => seq === cursor + 1 + at);
}

/** The next page of requests after a cursor. */
export async function readAfter(
  db: Database,
  endpointId: string,
  cursor: number,
  { maxBytes, withBodies }: { maxBytes: number; withBodies: boolean },
): Promise<Stretch & { isDeleted: boolean }> {
  const later = and(eq(requests.endpoint_id, endpointId), gt(requests.seq, cursor));
  // One transaction: a seq that the endpoint has issued and the rows lack is certainly deleted.
  const [found, sizes] = await db.batch([
    db
      .select({ last_seq: endpoints.last_seq, deleted_at: endpoints.deleted_at })
      .from(endpoints)
      .where(eq(endpoints.id, endpointId)),
    db
      .select({ seq: requests.seq, weight: withBodies ? WEIGHTS.bytes : WEIGHTS.full })
      .from(requests)
      .where(later)
      .orderBy(requests.seq)
      .limit(PAGE_ROWS + 1),
  ]);
  const { last_seq, deleted_at } = found[0] as EndpointRow;
  const beyond = sizes[upToWeight(sizes.slice(0, PAGE_ROWS), maxBytes).length];
  const throughSeq = beyond ? beyond.seq - 1 : last_seq;
  const columns = withBodies ? COLUMNS.bytes : { ...COLUMNS.bytes, body: sql<string>`''`.as("body") };
  const range = and(later, lte(requests.seq, throughSeq));
  const rows = sizes.length > 0 ? await db.select(columns).from(requests).where(range).orderBy(requests.seq) : [];
  return { rows, throughSeq, hasMore: beyond !== undefined, isDeleted: deleted_at !== null };
}
