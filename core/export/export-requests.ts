import { fromBase64 } from "../body/base64.ts";
import { ApiError } from "../client/api-error.ts";
import type { Page } from "../client/call.ts";
import type { EndpointClient, ListOptions } from "../client/client.ts";
import type { CapturedRequest } from "../wire/request.ts";
import { writeCsv } from "./write-csv.ts";
import { writeHar } from "./write-har.ts";
import { writeJsonLines } from "./write-json-lines.ts";

export type ExportFormat = "jsonl" | "har" | "csv";

interface ExportOptions extends Pick<ListOptions, "q" | "filter"> {
  onProgress?(done: number, total: number): void;
}

const COUNTING_PAGE_SIZE = 1000;

async function* pagesOf<T>(
  list: (options: ListOptions) => Promise<Page<T>>,
  options: ListOptions,
): AsyncGenerator<T[]> {
  let after: number | undefined;
  do {
    const page = await list({ ...options, order: "oldest", after });
    yield page.items;
    after = page.next;
  } while (after !== undefined);
}

async function countMatches(client: EndpointClient, range: ListOptions): Promise<number> {
  let count = 0;
  for await (const items of pagesOf(client.listSummaries, { ...range, limit: COUNTING_PAGE_SIZE })) {
    count += items.length;
  }
  return count;
}

/** Leaves out a request that is deleted before its body is fetched. */
async function* withBytes(
  client: EndpointClient,
  requests: AsyncIterable<CapturedRequest>,
): AsyncGenerator<[CapturedRequest, Uint8Array]> {
  for await (const request of requests) {
    try {
      yield [
        request,
        request.body_base64 === null ? await client.getBody(request.id) : fromBase64(request.body_base64),
      ];
    } catch (error) {
      if (!(error instanceof ApiError && error.code === "request_not_found")) throw error;
    }
  }
}

/**
 * The text of a file, in pieces, of the requests that the endpoint holds at the start, oldest first.
 * One page and one large body are in memory at a time.
 */
export async function* exportRequests(
  client: EndpointClient,
  format: ExportFormat,
  { q, filter, onProgress }: ExportOptions = {},
): AsyncIterable<string> {
  const { url, last_seq, request_count } = await client.get();
  const range = { q, filter, before: last_seq + 1 };
  const isSearch = Boolean(q) || filter !== undefined;
  const total = onProgress && isSearch ? await countMatches(client, range) : request_count;
  const pages = pagesOf(client.listRequests, range);
  // Before any text, so that a refused filter leaves no start of a file behind.
  let page = await pages.next();

  async function* requests(): AsyncGenerator<CapturedRequest> {
    let done = 0;
    onProgress?.(done, total);
    for (; !page.done; page = await pages.next()) {
      for (const request of page.value) {
        yield request;
        onProgress?.(++done, total);
      }
    }
  }

  if (format === "csv") yield* writeCsv(requests());
  else if (format === "har") yield* writeHar(withBytes(client, requests()), url);
  else yield* writeJsonLines(withBytes(client, requests()));
}
