import { and, eq, inArray, lte } from "drizzle-orm";
import type { Database } from "../db/database.ts";
import { type EndpointRow, requests } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { callHub } from "../hub/calls.ts";
import { type Removed, removeRequests } from "./store.ts";

/** D1 runs one query at a time, so captures wait for each slice and get through between them. */
export const SLICE_ROWS = 1000;

export function removeSlice(db: Database, endpointId: string, throughSeq: number): Promise<Removed[]> {
  const oldest = db
    .select({ id: requests.id })
    .from(requests)
    .where(and(eq(requests.endpoint_id, endpointId), lte(requests.seq, throughSeq)))
    .orderBy(requests.seq)
    .limit(SLICE_ROWS);
  return removeRequests(db, endpointId, inArray(requests.id, oldest));
}

/**
 * Removes what the endpoint held when it was read, and spares later arrivals. Each slice runs in the Durable Object,
 * which holds the large bodies, and where it has an allowance of D1 queries to itself: the free plan gives 50 a call.
 */
export async function clearRequests(env: Env, { id, last_seq }: EndpointRow): Promise<void> {
  let removed: number;
  do removed = await callHub(env, id, (hub) => hub.clearSlice(id, last_seq));
  while (removed === SLICE_ROWS);
}
