import { fromBase64 } from "../../core/body/base64.ts";
import { type Body, readBody } from "../../core/body/read-body.ts";
import { type Page, parseReply } from "../../core/client/call.ts";
import type { ListOptions } from "../../core/client/client.ts";
import { DEFAULT_PAGE_SIZE } from "../../core/wire/limits.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import type { KeptDatabase, KeptRequest } from "./database.ts";

export function requestOf({ json, summary }: KeptRequest): CapturedRequest {
  return { ...parseReply<CapturedRequest>(json), drift: summary.drift };
}

export function bodyOf({ headers, body_base64 }: CapturedRequest, decoded_base64?: string): Body {
  return readBody(fromBase64(decoded_base64 ?? (body_base64 as string)), headers["content-type"]);
}

/** A page of what `pick` makes of the requests in range. Each step of the cursor is a task of its own. */
export async function scanKept<T>(
  db: KeptDatabase,
  endpointId: string,
  options: ListOptions,
  pick: (kept: KeptRequest) => T | undefined,
): Promise<Page<T>> {
  const {
    limit = DEFAULT_PAGE_SIZE,
    after = 0,
    before = Number.POSITIVE_INFINITY,
    order,
    event_type,
    subject,
  } = options;
  const page: Page<T> = { items: [], total: 0, hasMore: false, searchedInPart: 0 };
  if (after >= before) return page;
  const range = IDBKeyRange.bound([endpointId, after], [endpointId, before], true, true);
  let last: number | undefined;
  for await (const { value } of db.transaction("requests").store.iterate(range, order === "oldest" ? "next" : "prev")) {
    if (page.items.length === limit) return { ...page, hasMore: true, next: last };
    last = value.seq;
    if (event_type !== undefined && event_type !== (value.summary.event_type ?? "")) continue;
    if (subject !== undefined && subject !== value.summary.subject?.id) continue;
    const item = pick(value);
    if (item !== undefined) page.items.push(item);
  }
  return page;
}
