import { type Accessor, batch, createEffect, createMemo, createSignal, on } from "solid-js";
import type { Page } from "../../core/client/call.ts";
import { createThrottled } from "../ui/throttled.ts";
import type { Feed } from "./feed.ts";
import { MAX_ARRIVALS } from "./request-window.ts";

/** Something that the server finds by going through the requests, newest first. */
export interface Scan<T> {
  items: Accessor<T[]>;
  /** There are older requests that have not been gone through, or the first page is still on its way. */
  hasMore: Accessor<boolean>;
  /** How many requests were too large to be read whole. */
  inPart: Accessor<number>;
  error: Accessor<unknown>;
  loadOlder(): Promise<void>;
  /** Tries again what failed. */
  refresh(): Promise<void>;
}

type ReadPage<T> = (range: { before?: number; after?: number }) => Promise<Page<T>>;

const FOLLOW_EVERY_MS = 300;

/** Follows the feed: what arrives is scanned too, and what is deleted goes. */
export function createScan<T extends { seq: number }>(feed: Feed, read: ReadPage<T>): Scan<T> {
  const [found, setFound] = createSignal<T[]>([]);
  const [older, setOlder] = createSignal<number>();
  const [through, setThrough] = createSignal<number>();
  const [inPart, setInPart] = createSignal(0);
  const [error, setError] = createSignal<unknown>();
  const newest = createThrottled(
    createMemo(() => feed.items()[0]?.seq ?? 0),
    FOLLOW_EVERY_MS,
  );
  let queue = Promise.resolve();

  function inTurn(work: () => Promise<void>): Promise<void> {
    queue = queue.then(work).catch((failure) => void setError(failure));
    return queue;
  }

  const nextOf = (page: Page<T>) => (page.hasMore ? page.next : undefined);

  async function readNewer(): Promise<void> {
    const [after, upTo] = [through(), newest()];
    if (after !== undefined && upTo <= after) return;
    const page = await read({ after, before: upTo + 1 });
    // More arrivals than a page would leave a hole above the items at hand, so those are read again when needed.
    const startsOver = after === undefined || page.hasMore;
    const all = startsOver ? page.items : [...page.items, ...found()];
    const kept = all.slice(0, Math.max(found().length, MAX_ARRIVALS));
    batch(() => {
      setFound(kept);
      if (kept.length < all.length) setOlder(kept.at(-1)?.seq);
      setInPart((count) => page.searchedInPart + (startsOver ? 0 : count));
      if (startsOver) setOlder(nextOf(page));
      setThrough(upTo);
    });
  }

  async function readOlder(before: number | undefined): Promise<void> {
    if (before === undefined || before !== older()) return;
    const page = await read({ before });
    batch(() => {
      setFound((items) => [...items, ...page.items]);
      setInPart((count) => count + page.searchedInPart);
      setOlder(nextOf(page));
    });
  }

  createEffect(on(newest, () => inTurn(readNewer)));

  return {
    items: createMemo(() => found().filter(({ seq }) => !feed.isGone(seq))),
    hasMore: () => through() === undefined || older() !== undefined,
    inPart,
    error,
    loadOlder() {
      const before = older();
      return inTurn(() => readOlder(before));
    },
    refresh() {
      setError();
      return inTurn(readNewer);
    },
  };
}
