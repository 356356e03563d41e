import type { ListQuery } from "../../core/wire/query.ts";
import type { Database } from "../db/database.ts";
import { requests } from "../db/schema.ts";
import type { Access } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { JSON_TYPE } from "../http/headers.ts";
import { publicOrigin, splitUrl } from "../http/url.ts";
import { presentSummary, requestJson } from "./present.ts";
import { inOrder, inRange, through, upToWeight } from "./range.ts";
import { COLUMNS, WEIGHTS } from "./store.ts";
import { visibleTo } from "./withhold.ts";

/** A page ends early past this weight. A thousand of the largest requests would not fit in a Worker's memory. */
export const MAX_PAGE_BYTES = 8 * 1024 * 1024;

export interface Page {
  /** Each is JSON text. */
  items: string[];
  /** The seq that the next page goes on from, if there is one. */
  next?: number;
  searchedInPart?: number;
}

/** The first requests in the range. */
export async function readPage(db: Database, { endpoint, role }: Access, query: ListQuery): Promise<Page> {
  const { limit, view } = query;
  const order = inOrder(query);
  const candidates = await db
    .select({ seq: requests.seq, weight: WEIGHTS[view === "summary" ? view : "full"] })
    .from(requests)
    .where(inRange(endpoint, query))
    .orderBy(order)
    .limit(limit + 1);

  const taken = upToWeight(candidates.slice(0, limit), MAX_PAGE_BYTES);
  const last = taken.at(-1)?.seq;
  if (last === undefined) return { items: [] };

  const range = inRange(endpoint, through(query, last));
  const next = candidates.length > taken.length ? last : undefined;
  if (view === "summary") {
    const rows = await db.select(COLUMNS.summary).from(requests).where(range).orderBy(order);
    return { items: rows.map((row) => JSON.stringify(presentSummary(visibleTo(role, row)))), next };
  }
  // One at a time, since each decompressor holds a window of its own.
  const items: string[] = [];
  for (const row of await db.select(COLUMNS.full).from(requests).where(range).orderBy(order)) {
    items.push(await requestJson(visibleTo(role, row), { view }));
  }
  return { items, next };
}

/** Without `total`, the matches are counted only where one page holds them all: anything else would need a scan. */
export function answerPage(c: RouteContext, { items, next, searchedInPart }: Page, total?: number): Response {
  const query = c.req.query();
  if (next !== undefined) {
    const url = `${publicOrigin(c)}${splitUrl(c.req.url).path.replace(/\/?$/, "/")}`;
    const parameters = new URLSearchParams(splitUrl(c.req.url).query);
    parameters.set(query.order === "oldest" ? "after" : "before", String(next));
    c.header("link", `<${url}?${parameters}>; rel="next"`);
  }
  const holdsAll = next === undefined && query.before === undefined && query.after === undefined;
  c.header("x-total-count", (total ?? (holdsAll ? items.length : undefined))?.toString());
  c.header("x-searched-in-part", searchedInPart?.toString());
  return c.body(`[${items.join(",")}]`, 200, JSON_TYPE);
}
