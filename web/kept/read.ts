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

const BATCH_SIZE = 100;

/** In batches, since a transaction ends as soon as its reader waits for anything else. */
async function* keptInRange(db: KeptDatabase, endpointId: string, options: ListOptions): AsyncGenerator<KeptRequest> {
  let { after = 0, before = Number.POSITIVE_INFINITY } = options;
  const direction = options.order === "oldest" ? "next" : "prev";
  while (after < before) {
    const range = IDBKeyRange.bound([endpointId, after], [endpointId, before], true, true);
    const batch: KeptRequest[] = [];
    for await (const { value } of db.transaction("requests").store.iterate(range, direction)) {
      if (batch.push(value) === BATCH_SIZE) break;
    }
    yield* batch;
    const last = batch[BATCH_SIZE - 1]?.seq;
    if (last === undefined) return;
    [after, before] = direction === "next" ? [last, before] : [after, last];
  }
}

/** A page of what `pick` makes of the requests in range. */
export async function scanKept<T>(
  db: KeptDatabase,
  endpointId: string,
  options: ListOptions,
  pick: (kept: KeptRequest) => Promise<T | undefined>,
): Promise<Page<T>> {
  const { limit = DEFAULT_PAGE_SIZE, event_type, subject } = options;
  const page: Page<T> = { items: [], total: 0, hasMore: false, searchedInPart: 0 };
  let last: number | undefined;
  for await (const kept of keptInRange(db, endpointId, options)) {
    if (page.items.length === limit) return { ...page, hasMore: true, next: last };
    last = kept.seq;
    if (event_type !== undefined && event_type !== (kept.summary.event_type ?? "")) continue;
    if (subject !== undefined && subject !== kept.summary.subject?.id) continue;
    const item = await pick(kept);
    if (item !== undefined) page.items.push(item);
  }
  return page;
}
