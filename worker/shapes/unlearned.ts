import { and, eq, gt, lte, sql } from "drizzle-orm";
import type { Drift } from "../../core/wire/shape.ts";
import type { Database } from "../db/database.ts";
import { type EndpointRow, endpoints, type RequestRow, requests } from "../db/schema.ts";
import { upToWeight } from "../requests/range.ts";
import { COLUMNS, WEIGHTS } from "../requests/store.ts";

/** The drift of this many requests also fits in one bound value. */
const PAGE_ROWS = 100;
const PAGE_BYTES = 6 * 1024 * 1024;

export interface Unlearned {
  rows: RequestRow[];
  /** The rows account for every seq up to this one. */
  throughSeq: number;
  hasMore: boolean;
}

/** The next page of requests to learn from, or nothing if the endpoint is deleted. */
export async function readUnlearned(
  db: Database,
  endpointId: string,
  afterSeq: number,
): Promise<Unlearned | undefined> {
  const later = and(eq(requests.endpoint_id, endpointId), gt(requests.seq, afterSeq));
  const [found, sizes] = await db.batch([
    db.select().from(endpoints).where(eq(endpoints.id, endpointId)),
    db
      .select({ seq: requests.seq, weight: WEIGHTS.bytes })
      .from(requests)
      .where(later)
      .orderBy(requests.seq)
      .limit(PAGE_ROWS + 1),
  ]);
  const { last_seq, deleted_at } = found[0] as EndpointRow;
  if (deleted_at !== null) return undefined;
  const beyond = sizes[upToWeight(sizes.slice(0, PAGE_ROWS), PAGE_BYTES).length];
  const throughSeq = beyond ? beyond.seq - 1 : last_seq;
  const range = and(later, lte(requests.seq, throughSeq));
  const rows = sizes.length > 0 ? await db.select(COLUMNS.bytes).from(requests).where(range).orderBy(requests.seq) : [];
  return { rows, throughSeq, hasMore: beyond !== undefined };
}

/** Most requests have none, and cost no write. */
export async function storeDrift(db: Database, byRequestId: Map<string, Drift[]>): Promise<void> {
  const drifted = [...byRequestId].filter(([, drift]) => drift.length > 0);
  if (drifted.length === 0) return;
  const json = JSON.stringify(Object.fromEntries(drifted));
  await db.run(
    sql`UPDATE requests SET drift = found.value FROM json_each(${json}) AS found WHERE requests.id = found.key`,
  );
}
