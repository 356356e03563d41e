import { decodeText } from "../../core/body/decode-text.ts";
import type { Page } from "../../core/client/call.ts";
import type { EndpointClient, ListOptions } from "../../core/client/client.ts";
import { contentOf } from "../../core/client/content.ts";
import { DEFAULT_PAGE_SIZE } from "../../core/wire/limits.ts";
import { counted } from "../columns.ts";
import { openEndpoint, splitRequestName } from "../endpoint.ts";
import { Failure } from "../failure.ts";
import { printJson, printJsonArray } from "../json-output.ts";
import type { ConnectionOptions } from "../options.ts";
import { requestLine } from "../request-line.ts";
import { requestText } from "../request-text.ts";
import { print, warn, write } from "../terminal.ts";

export interface RequestsOptions extends ConnectionOptions {
  limit?: number;
  filter?: string;
  search?: string;
  body?: boolean;
  json?: boolean;
}

const DEFAULT_LIMIT = 20;

export async function run(name: string, request: string | undefined, options: RequestsOptions): Promise<void> {
  const { endpoint, id } = splitRequestName(name, request);
  if (id === undefined) {
    if (options.body) throw new Failure("--body prints one request's body. Add its number after the endpoint.");
    return list(openEndpoint(endpoint, options), options);
  }
  if (options.limit || options.filter || options.search) {
    throw new Failure("--limit, --filter and --search are for a list. Leave them out, or the request's number.");
  }
  const client = openEndpoint(endpoint, options);
  if (options.body) return printBody(await client.getBody(id));
  const found = await client.getRequest(id);
  if (options.json) return printJson(found);
  await print(requestText(found, await contentOf(client, found)));
}

async function list(client: EndpointClient, options: RequestsOptions): Promise<void> {
  if (options.json) return printJsonArray(pages(client.listRequests, options));
  for await (const page of pages(client.listSummaries, options)) {
    const lines = page.map((request) => {
      // Swedish writes a local date as ISO 8601 does.
      const day = new Date(request.received_at).toLocaleDateString("sv");
      return { text: `${day} ${requestLine(request)}  ${request.preview}`.trimEnd() };
    });
    if (!(await print(lines))) return;
  }
}

/** A search can give an empty page and still have more. Remarks follow the last page. */
async function* pages<T>(
  read: (options: ListOptions) => Promise<Page<T>>,
  { limit = DEFAULT_LIMIT, filter, search: q, json }: RequestsOptions,
): AsyncIterable<T[]> {
  let [count, searchedInPart] = [0, 0];
  let before: number | undefined;
  do {
    const page = await read({ filter, q, before, limit: Math.min(limit - count, DEFAULT_PAGE_SIZE) });
    yield page.items;
    count += page.items.length;
    searchedInPart += page.searchedInPart;
    before = page.next;
  } while (before !== undefined && count < limit);

  if (searchedInPart > 0) warn(`Only the first MiB was searched of ${counted(searchedInPart, "large request")}.`);
  if (json) return;
  if (count === 0) warn(filter || q ? "No request matches." : "The endpoint holds no requests.");
  if (before !== undefined) warn("For older ones, raise --limit.");
}

/** A pipe or a file gets the bytes. A terminal would obey them, so it gets escaped text. */
async function printBody(bytes: Uint8Array): Promise<void> {
  if (!process.stdout.isTTY) return void (await write(bytes));
  const { text } = decodeText(bytes, undefined);
  if (text === null) throw new Failure("The body is not text. Redirect the output to a file, or pipe it.");
  await print(text.split(/\r?\n/).map((line) => ({ text: line })));
}
