import type { Page } from "../../core/client/call.ts";
import type { RequestSummary } from "../../core/wire/request.ts";

/** The newest requests, without a hole, and how many there are in all. */
export type RequestWindow = Page<RequestSummary>;

/** How many arrivals a list keeps. Older requests are read again when someone scrolls to them. */
export const MAX_ARRIVALS = 1000;

/** Whether a request of this `seq` would be among the items if it existed. */
export function covers({ items, hasMore }: RequestWindow, seq: number): boolean {
  return !hasMore || seq >= (items.at(-1)?.seq ?? Number.POSITIVE_INFINITY);
}

/** Adds requests that the total does not count yet. Those already there are skipped. */
export function withArrivals(window: RequestWindow, arrivals: RequestSummary[]): RequestWindow {
  const known = new Set(window.items.map(({ seq }) => seq));
  const fresh = arrivals.filter(({ seq }) => !known.has(seq) && known.add(seq));
  if (fresh.length === 0) return window;
  const shown = fresh.filter(({ seq }) => covers(window, seq));
  const items = [...shown, ...window.items].sort((a, b) => b.seq - a.seq);
  return { ...window, items, total: window.total + shown.length };
}

export function withOlder(window: RequestWindow, page: Page<RequestSummary>): RequestWindow {
  const older = page.items.filter(({ seq }) => !covers(window, seq));
  return { ...window, items: [...window.items, ...older], hasMore: page.hasMore };
}

export function without(window: RequestWindow, isGone: (seq: number) => boolean): RequestWindow {
  const items = window.items.filter(({ seq }) => !isGone(seq));
  return { ...window, items, total: window.total - (window.items.length - items.length) };
}

/** Keeps the objects that were there, so that their rows are not drawn again. */
export function refreshed(window: RequestWindow | undefined, page: Page<RequestSummary>): RequestWindow {
  const known = new Map(window?.items.map((item) => [item.seq, item]));
  return { ...page, items: page.items.map((item) => known.get(item.seq) ?? item) };
}

export function newestOf(window: RequestWindow, count: number): RequestWindow {
  return window.items.length > count ? { ...window, items: window.items.slice(0, count), hasMore: true } : window;
}

/** Takes the total from a page that may have been read before or after the latest arrivals here. */
export function recounted(
  window: RequestWindow,
  isGone: (seq: number) => boolean,
  page: Page<RequestSummary>,
): RequestWindow {
  const shown = without(window, isGone).items;
  const ahead = (shown[0]?.seq ?? 0) - (page.items[0]?.seq ?? 0);
  return { ...window, total: page.total + ahead + window.items.length - shown.length };
}
