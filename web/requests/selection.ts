import { useLocation, useSearchParams } from "@solidjs/router";
import { type Accessor, createEffect, createMemo, untrack } from "solid-js";
import type { Feed } from "./feed.ts";

export const VIEWS = ["Diff", "Detail", "History", "Shape"] as const;
export type View = (typeof VIEWS)[number];

export interface Selection {
  /** The request on show: the pinned one, or else the newest. */
  seq: Accessor<number | undefined>;
  isPinned: Accessor<boolean>;
  /** How many have arrived since pinning that are newer than any looked at. */
  unseen: Accessor<number>;
  /** Missing until one is chosen. */
  view: Accessor<View | undefined>;
  pin(seq: number): void;
  unpin(): void;
  /** Moves down the list, or with -1, up. */
  step(by: 1 | -1): void;
  setView(view: View): void;
  /** The path whose history is shown, if one was chosen. */
  path: Accessor<string | undefined>;
  showHistory(path: string | undefined): void;
  /** The address that pins a request in its default view, keeping the search and the baseline. */
  linkTo(seq: number): string;
}

function readSeq(text: unknown): number | undefined {
  return /^[1-9]\d{0,14}$/.test(String(text)) ? Number(text) : undefined;
}

/** Kept in the URL, as `?request=12&view=detail`. It moves among `items`, which a search may have narrowed. */
export function createSelection(feed: Feed, items: Accessor<{ seq: number }[]>): Selection {
  const [params, setParams] = useSearchParams();
  const location = useLocation();
  const pinned = createMemo(() => readSeq(params.request));
  const newest = createMemo(() => items()[0]?.seq);
  const latest = () => feed.items()[0]?.seq;
  const seq = createMemo(() => pinned() ?? newest());
  const seenThrough = createMemo<number | undefined>((seen) => {
    const pin = pinned();
    return pin === undefined || seen === undefined ? latest() : Math.max(seen, pin);
  });

  createEffect(() => {
    const pin = pinned();
    if (pin === undefined || !feed.isGone(pin)) return;
    const next = untrack(items).find((item) => item.seq < pin);
    untrack(() => setParams({ request: next?.seq }, { replace: true }));
  });

  function step(by: 1 | -1): void {
    const from = seq() ?? 0;
    const next = by === 1 ? items().find((item) => item.seq < from) : items().findLast((item) => item.seq > from);
    // Safari allows a page 100 history entries in 10 seconds, and Back should not retrace a held key.
    if (next) setParams({ request: next.seq }, { replace: pinned() !== undefined });
  }

  return {
    seq,
    isPinned: () => pinned() !== undefined,
    unseen: createMemo(() => items().filter((item) => item.seq > (seenThrough() ?? item.seq)).length),
    view: () => VIEWS.find((view) => view.toLowerCase() === params.view),
    pin: (request) => setParams({ request }),
    unpin: () => setParams({ request: undefined }),
    step,
    setView: (view) => setParams({ view: view.toLowerCase() }),
    path: () => params.path?.toString(),
    showHistory: (path) => setParams({ view: "history", path }),
    linkTo(request) {
      const query = new URLSearchParams(location.search);
      query.set("request", String(request));
      query.delete("view");
      return `${location.pathname}?${query}`;
    },
  };
}
