import { and, sql } from "drizzle-orm";
import type { RangeQuery } from "../../core/wire/query.ts";
import { type Inspection, inspectStored } from "../bodies/inspect.ts";
import { storedBytes } from "../bodies/storage.ts";
import { database } from "../db/database.ts";
import { type RequestRow, requests } from "../db/schema.ts";
import type { Access } from "../endpoints/access.ts";
import type { Env } from "../env.ts";
import { MAX_PAGE_BYTES, type Page } from "../requests/page.ts";
import { beyond, inOrder, inRange, through, upToWeight } from "../requests/range.ts";
import { COLUMNS, WEIGHTS } from "../requests/store.ts";
import { visibleTo } from "../requests/withhold.ts";
import { mayHold } from "./plain.ts";

/** D1 runs one query at a time, so captures wait for each slice and get through between them. */
const SLICE_ROWS = 2000;
const SLICE_BYTES = 6 * 1024 * 1024;

/** The free plan allows 50 D1 queries a call, and a slice takes two. */
const MAX_SLICES = 22;
const MAX_READ_BYTES = 96 * 1024 * 1024;

/** Matches are not held back for more than this much searching, in case there are no others. */
const BYTES_PER_RESULTS = 32 * 1024 * 1024;

export interface Search {
  /** Texts that every match holds. */
  needs: string[];
  /** The work for each byte of a body, in readings of it. At 0, bodies are not read. */
  effort: number;
  /** The page's item for a request that matches, as JSON text. */
  examine(row: RequestRow, inspection: Inspection): Promise<string | undefined>;
}

const UNREAD: Inspection = { body: { kind: "empty", error: null }, decodedSize: null, isPartial: false };

async function inspect(env: Env, row: RequestRow): Promise<Inspection> {
  return inspectStored(row, row.body_storage === "chunks" ? (await storedBytes(env, row).next()).value : undefined);
}

/** Goes through the range until the page is full, or the work allowed for one call is done. */
export async function scan(env: Env, { endpoint, role }: Access, query: RangeQuery, search: Search): Promise<Page> {
  const db = database(env);
  const order = inOrder(query);
  const use = search.effort > 0 ? "bytes" : "full";
  const page = { items: [] as string[], searchedInPart: 0 };
  let rest = query;
  let next: number | undefined;
  let pageBytes = 0;
  let readBytes = 0;
  let coveredBytes = 0;

  for (let slice = 0; slice < MAX_SLICES; slice++) {
    const sizes = await db
      .select({ seq: requests.seq, weight: WEIGHTS[use] })
      .from(requests)
      .where(inRange(endpoint, rest))
      .orderBy(order)
      .limit(SLICE_ROWS);
    const covered = upToWeight(sizes, SLICE_BYTES);
    const last = covered.at(-1)?.seq;
    if (last === undefined) return page;
    const end = sizes.length < SLICE_ROWS ? sizes.at(-1)?.seq : undefined;

    // Where most requests match, a whole slice would be fetched for the sake of its first few.
    const wanted = Math.min(query.limit * 4 ** slice, SLICE_ROWS);
    const rows = await db
      .select({ ...COLUMNS[use], weight: sql<number>`${WEIGHTS[use]}`.as("weight") })
      .from(requests)
      .where(and(inRange(endpoint, through(rest, last)), mayHold(search.needs)))
      .orderBy(order)
      .limit(wanted);

    for (const row of rows) {
      const inspection = search.effort > 0 ? await inspect(env, row) : UNREAD;
      const item = await search.examine(visibleTo(role, row), inspection);
      if (inspection.isPartial) page.searchedInPart++;
      if (item !== undefined) page.items.push(item);
      pageBytes += item?.length ?? 0;
      readBytes += row.weight * search.effort;
      if (row.seq === end) return page;
      if (page.items.length === query.limit || pageBytes > MAX_PAGE_BYTES || readBytes > MAX_READ_BYTES) {
        return { ...page, next: row.seq };
      }
    }
    next = rows[wanted - 1]?.seq ?? last;
    if (next === end) return page;
    for (const { weight } of covered.slice(0, covered.findIndex(({ seq }) => seq === next) + 1)) coveredBytes += weight;
    if (page.items.length > 0 && coveredBytes > BYTES_PER_RESULTS) break;
    rest = beyond(query, next);
  }
  return { ...page, next };
}
