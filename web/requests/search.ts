import { useSearchParams } from "@solidjs/router";
import { type Accessor, createMemo, untrack } from "solid-js";
import type { EndpointClient } from "../../core/client/client.ts";
import type { RequestSummary } from "../../core/wire/request.ts";
import type { Feed } from "./feed.ts";
import { createScan, type Scan } from "./scan.ts";

export interface Search {
  text: Accessor<string>;
  /** The text as the API takes it. */
  query: Accessor<{ q?: string; filter?: string }>;
  setText(text: string): void;
  /** Missing while nothing is searched for. */
  results: Accessor<Scan<RequestSummary> | undefined>;
}

/** Kept in the URL as `?q=`. Text that opens with a brace is a filter. */
export function createSearch(client: EndpointClient, feed: Feed): Search {
  const [params, setParams] = useSearchParams();
  const text = createMemo(() => String(params.q ?? ""));
  const query = () => (text().trimStart().startsWith("{") ? { filter: text() } : { q: text() || undefined });
  const isLoaded = createMemo(() => feed.window() !== undefined);
  const results = createMemo(() => {
    if (text() === "" || !isLoaded()) return undefined;
    const asked = query();
    return untrack(() => createScan(feed, (range) => client.listSummaries({ ...asked, ...range })));
  });
  return { text, query, setText: (q) => setParams({ q }, { replace: text() !== "" }), results };
}
