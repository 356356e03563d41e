import { and, eq, gt, lte, sql } from "drizzle-orm";
import type { Database } from "../db/database.ts";
import { type EndpointRow, endpoints, type RequestRow, requests } from "../db/schema.ts";
import { upToWeight } from "../requests/range.ts";
import { COLUMNS, WEIGHTS } from "../requests/store.ts";

const PAGE_ROWS = 100;
const PAGE_BYTES = 4 * 1024 * 1024;

export interface Undispatched {
  rows: RequestRow[];
  /** The rows account for every seq up to this one. */
  throughSeq: number;
  hasMore: boolean;
}

/** The next page of requests after the cursor. Bodies are left in D1 unless a filter looks into them. */
export async function readUndispatched(
  db: Database,
  endpointId: string,
  afterSeq: number,
  withBodies: boolean,
): Promise<Undispatched> {
  const later = and(eq(requests.endpoint_id, endpointId), gt(requests.seq, afterSeq));
  // One transaction: a seq that the endpoint has issued and the rows lack is certainly deleted.
  const [found, sizes] = await db.batch([
    db.select({ last_seq: endpoints.last_seq }).from(endpoints).where(eq(endpoints.id, endpointId)),
    db
      .select({ seq: requests.seq, weight: withBodies ? WEIGHTS.bytes : WEIGHTS.full })
      .from(requests)
      .where(later)
      .orderBy(requests.seq)
      .limit(PAGE_ROWS + 1),
  ]);
  const beyond = sizes[upToWeight(sizes.slice(0, PAGE_ROWS), PAGE_BYTES).length];
  const throughSeq = beyond ? beyond.seq - 1 : (found[0] as EndpointRow).last_seq;
  const columns = withBodies ? COLUMNS.bytes : { ...COLUMNS.bytes, body: sql<string>`''`.as("body") };
  const range = and(later, lte(requests.seq, throughSeq));
  const rows = sizes.length > 0 ? await db.select(columns).from(requests).where(range).orderBy(requests.seq) : [];
  return { rows, throughSeq, hasMore: beyond !== undefined };
}
