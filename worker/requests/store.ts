import { and, eq, getTableColumns, type SQL, sql } from "drizzle-orm";
import { MAX_INLINE_BODY_BYTES } from "../../core/wire/limits.ts";
import { CHUNK_BYTES } from "../bodies/storage.ts";
import type { Database } from "../db/database.ts";
import { endpoints, type RequestRow, requests } from "../db/schema.ts";
import { Refusal } from "../http/refusal.ts";

const { headers, reply_detail, body, ...summaryColumns } = getTableColumns(requests);
const largerSize = sql`max(${requests.body_size}, coalesce(${requests.decoded_size}, 0))`;
const isInline = sql`${largerSize} <= ${MAX_INLINE_BODY_BYTES}`;

/** What to select for each use. `full` never reads a body that the reply would omit. */
export const COLUMNS = {
  summary: summaryColumns,
  full: { ...summaryColumns, headers, reply_detail, body: sql<string>`iif(${isInline}, ${body}, '')`.as("body") },
  bytes: { ...summaryColumns, headers, reply_detail, body },
};

const summaryWeight = sql<number>`length(${requests.path}) + length(${requests.query}) + length(${requests.drift})
  + coalesce(length(${requests.reply}), 0) + coalesce(length(${requests.confirm_url}), 0)`;
const headWeight = sql`${summaryWeight} + length(${headers}) + coalesce(length(${reply_detail}), 0)`;

/** Roughly how many bytes a request adds to a page, or for `bytes`, how many a search reads. */
export const WEIGHTS = {
  summary: summaryWeight,
  full: sql<number>`${headWeight} + iif(${isInline}, ${largerSize}, 0)`,
  bytes: sql<number>`${headWeight} + min(${largerSize}, ${CHUNK_BYTES})`,
};

export type Removed = Pick<RequestRow, "id" | "seq" | "body_storage">;

function found<T>(row: T | undefined): T {
  if (!row) throw new Refusal(404, "request_not_found", "This endpoint has no such request. It may have been deleted.");
  return row;
}

function identifiedBy(endpointId: string, idOrSeq: string): SQL {
  const match = /^\d{1,15}$/.test(idOrSeq) ? eq(requests.seq, Number(idOrSeq)) : eq(requests.id, idOrSeq);
  return and(eq(requests.endpoint_id, endpointId), match) as SQL;
}

export async function findRequest(
  db: Database,
  endpointId: string,
  idOrSeq: string,
  use: "full" | "bytes",
): Promise<RequestRow> {
  return found(await db.select(COLUMNS[use]).from(requests).where(identifiedBy(endpointId, idOrSeq)).get());
}

/** Deletes and lowers the counters in one transaction. `which` must match only this endpoint's requests. */
export async function removeRequests(db: Database, endpointId: string, which: SQL): Promise<Removed[]> {
  const request_count = sql`${endpoints.request_count} - (SELECT count(*) FROM ${requests} WHERE ${which})`;
  const stored_bytes = sql`${endpoints.stored_bytes} - (SELECT coalesce(sum(${requests.stored_bytes}), 0) FROM ${requests} WHERE ${which})`;
  const { id, seq, body_storage } = requests;
  const [, removed] = await db.batch([
    db.update(endpoints).set({ request_count, stored_bytes }).where(eq(endpoints.id, endpointId)),
    db.delete(requests).where(which).returning({ id, seq, body_storage }),
  ]);
  return removed;
}

export async function removeRequest(db: Database, endpointId: string, idOrSeq: string): Promise<Removed> {
  return found((await removeRequests(db, endpointId, identifiedBy(endpointId, idOrSeq)))[0]);
}
