import { and, eq, gt } from "drizzle-orm";
import type { Database } from "../db/database.ts";
import { type RequestRow, requests } from "../db/schema.ts";
import { SLICE_ROWS } from "../requests/clear.ts";

/** Captures wait while a slice is deleted, and that takes longer for large rows. */
const SLICE_BYTES = 32 * 1024 * 1024;

/** Sizes and ages do not tell how many rows to read. Most trims remove few, so these are tried before a whole slice. */
const FIRST_ROWS = 20;

export type Sized = Pick<RequestRow, "seq" | "stored_at" | "stored_bytes">;

/** The oldest must go until this many requests and bytes have, and until the next was stored after `storedBy`. */
interface Excess {
  count: number;
  bytes: number;
  storedBy: number;
}

interface Surplus {
  rows: Sized[];
  /** Missing if no request follows them. */
  next?: Sized;
  /** `next` must go too. */
  hasMore: boolean;
}

function split(oldest: Sized[], excess: Excess, limit: number): Surplus {
  let bytes = 0;
  for (const [count, next] of oldest.entries()) {
    const hasMore = count < excess.count || bytes < excess.bytes || next.stored_at <= excess.storedBy;
    if (!hasMore || count === limit || bytes >= SLICE_BYTES) return { rows: oldest.slice(0, count), next, hasMore };
    bytes += next.stored_bytes;
  }
  return { rows: oldest, hasMore: false };
}

/** One slice of the requests after `afterSeq` that are past the endpoint's retention. */
export async function readSurplus(
  db: Database,
  endpointId: string,
  afterSeq: number,
  excess: Excess,
): Promise<Surplus> {
  const { seq, stored_at, stored_bytes } = requests;
  const later = and(eq(requests.endpoint_id, endpointId), gt(seq, afterSeq));
  async function read(limit: number): Promise<Surplus> {
    const query = db.select({ seq, stored_at, stored_bytes }).from(requests).where(later);
    return split(await query.orderBy(seq).limit(limit + 1), excess, limit);
  }
  const limit = Math.min(Math.max(excess.count, FIRST_ROWS), SLICE_ROWS);
  const surplus = await read(limit);
  return surplus.hasMore && limit < SLICE_ROWS ? read(SLICE_ROWS) : surplus;
}
