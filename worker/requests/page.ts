import { and, desc, eq, gt, gte, lt } from "drizzle-orm";
import type { ListQuery } from "../../core/wire/query.ts";
import type { Database } from "../db/database.ts";
import { type EndpointRow, requests } from "../db/schema.ts";
import { presentSummary, requestJson } from "./present.ts";
import { COLUMNS, WEIGHTS } from "./store.ts";

/** A page ends early past this weight. A thousand of the largest requests would not fit in a Worker's memory. */
const MAX_PAGE_BYTES = 8 * 1024 * 1024;

export interface Page {
  json: string;
  /** The `before` of the next page, if there is one. */
  next?: number;
}

/** The newest requests in the range, up to `endpoint.last_seq`, so that the page agrees with the endpoint's count. */
export async function readPage(db: Database, endpoint: EndpointRow, query: ListQuery): Promise<Page> {
  const { limit, view, after = 0, before = Number.POSITIVE_INFINITY } = query;
  const below = and(eq(requests.endpoint_id, endpoint.id), lt(requests.seq, Math.min(before, endpoint.last_seq + 1)));
  const newestFirst = desc(requests.seq);
  const candidates = await db
    .select({ seq: requests.seq, weight: WEIGHTS[view] })
    .from(requests)
    .where(and(below, gt(requests.seq, after)))
    .orderBy(newestFirst)
    .limit(limit + 1);

  let weight = 0;
  const taken = candidates.slice(0, limit).filter((candidate) => {
    weight += candidate.weight;
    return weight <= MAX_PAGE_BYTES;
  });
  const oldest = taken.at(-1)?.seq;
  if (oldest === undefined) return { json: "[]" };

  const range = and(below, gte(requests.seq, oldest));
  const next = candidates.length > taken.length ? oldest : undefined;
  if (view === "summary") {
    const rows = await db.select(COLUMNS.summary).from(requests).where(range).orderBy(newestFirst);
    return { json: JSON.stringify(rows.map(presentSummary)), next };
  }
  // One at a time, since each decompressor holds a window of its own.
  const items: string[] = [];
  for (const row of await db.select(COLUMNS.full).from(requests).where(range).orderBy(newestFirst)) {
    items.push(await requestJson(row));
  }
  return { json: `[${items.join(",")}]`, next };
}
