import { useSearchParams } from "@solidjs/router";
import { type Accessor, createEffect, createMemo, untrack } from "solid-js";
import type { Feed } from "./feed.ts";

export type View = "Diff" | "Detail";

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
}

export function readSeq(text: unknown): number | undefined {
  return /^[1-9]\d{0,14}$/.test(String(text)) ? Number(text) : undefined;
}

/** Kept in the URL, as `?request=12&view=detail`. */
export function createSelection(feed: Feed): Selection {
  const [params, setParams] = useSearchParams();
  const pinned = createMemo(() => readSeq(params.request));
  const newest = createMemo(() => feed.items()[0]?.seq);
  const seq = createMemo(() => pinned() ?? newest());
  const seenThrough = createMemo<number | undefined>((seen) => {
    const pin = pinned();
    return pin === undefined || seen === undefined ? newest() : Math.max(seen, pin);
  });

  createEffect(() => {
    const pin = pinned();
    if (pin === undefined || !feed.isGone(pin)) return;
    const next = untrack(feed.items).find((item) => item.seq < pin);
    untrack(() => setParams({ request: next?.seq }, { replace: true }));
  });

  function step(by: 1 | -1): void {
    const from = seq() ?? 0;
    const next =
      by === 1 ? feed.items().find((item) => item.seq < from) : feed.items().findLast((item) => item.seq > from);
    // Safari allows a page 100 history entries in 10 seconds, and Back should not retrace a held key.
    if (next) setParams({ request: next.seq }, { replace: pinned() !== undefined });
  }

  return {
    seq,
    isPinned: () => pinned() !== undefined,
    unseen: createMemo(() => feed.items().filter((item) => item.seq > (seenThrough() ?? item.seq)).length),
    view: () => (["Diff", "Detail"] as const).find((view) => view.toLowerCase() === params.view),
    pin: (request) => setParams({ request }),
    unpin: () => setParams({ request: undefined }),
    step,
    setView: (view) => setParams({ view: view.toLowerCase() }),
  };
}
