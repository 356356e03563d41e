import { type Accessor, batch, createMemo, createSignal, onCleanup } from "solid-js";
import type { EndpointClient } from "../../core/client/client.ts";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "../../core/wire/limits.ts";
import type { Message } from "../../core/wire/message.ts";
import type { RequestSummary } from "../../core/wire/request.ts";
import { createReplies, type Replies } from "./replies.ts";
import {
  covers,
  MAX_ARRIVALS,
  newestOf,
  type RequestWindow,
  recounted,
  refreshed,
  withArrivals,
  withOlder,
  without,
} from "./request-window.ts";

export interface Feed {
  /** Missing until the first page has come. */
  window: Accessor<RequestWindow | undefined>;
  items: Accessor<RequestSummary[]>;
  error: Accessor<unknown>;
  replies: Replies;
  isGone(seq: number): boolean;
  /** While someone is reading further down, nothing leaves the list, and past `MAX_ARRIVALS` nothing more joins it. */
  hold(isHeld: boolean): void;
  /** How many requests a hold has kept out. */
  keptOut: Accessor<number>;
  /** Reads the list afresh, for whenever messages may have been missed. */
  refresh(): Promise<void>;
  loadOlder(): Promise<void>;
  receive(message: Message): void;
  remove(seq: number): Promise<void>;
  clear(): Promise<void>;
}

/** A burst is drawn in steps this far apart, not once for each request. */
const DRAW_EVERY_MS = 100;

export function createFeed(client: EndpointClient): Feed {
  const [stored, setStored] = createSignal<RequestWindow>();
  const [error, setError] = createSignal<unknown>();
  /** Deleted, or on the way to it. They are hidden from `stored`, so that undoing a failure is only showing one again. */
  const [removed, setRemoved] = createSignal<ReadonlySet<number>>(new Set());
  const [clearedThrough, setClearedThrough] = createSignal(0);
  const isGone = (seq: number) => seq <= clearedThrough() || removed().has(seq);
  const window = createMemo(() => {
    const all = stored();
    return all && without(all, isGone);
  });

  const [keptOut, setKeptOut] = createSignal(0);
  /** How many more may join a held list. */
  let room: number | undefined;

  const replies = createReplies();
  let arrivals: RequestSummary[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let refreshes = 0;
  let refreshing = false;
  let loadingOlder = false;
  let recounts = 0;
  onCleanup(() => clearTimeout(timer));

  function draw(): void {
    clearTimeout(timer);
    timer = undefined;
    // A list that is being read may be older than these, and would take them away again.
    if (refreshing || arrivals.length === 0) return;
    const drawn = arrivals.slice(0, room);
    batch(() => {
      setKeptOut((count) => count + arrivals.length - drawn.length);
      setStored((all) => all && withArrivals(all, drawn));
      if (room === undefined) setStored((all) => all && newestOf(all, MAX_ARRIVALS));
      else room -= drawn.length;
    });
    arrivals = [];
    timer = setTimeout(draw, DRAW_EVERY_MS);
  }

  async function refresh(): Promise<void> {
    const mine = ++refreshes;
    refreshing = true;
    const limit = Math.min(Math.max(window()?.items.length ?? 0, DEFAULT_PAGE_SIZE), MAX_PAGE_SIZE);
    const [outcome] = await Promise.allSettled([client.listSummaries({ limit })]);
    if (mine !== refreshes) return;
    refreshing = false;
    batch(() => {
      setError(outcome.status === "rejected" ? outcome.reason : undefined);
      if (outcome.status === "fulfilled") {
        outcome.value.items.forEach(replies.note);
        setStored((all) => refreshed(all, outcome.value));
        setKeptOut(0);
        if (room !== undefined) room = MAX_ARRIVALS;
      }
      draw();
    });
  }

  async function loadOlder(): Promise<void> {
    const before = stored()?.items.at(-1)?.seq;
    if (loadingOlder || !stored()?.hasMore) return;
    loadingOlder = true;
    const [outcome] = await Promise.allSettled([client.listSummaries({ before })]);
    loadingOlder = false;
    if (outcome.status === "rejected") setError(outcome.reason);
    else if (stored()?.items.at(-1)?.seq === before) setStored((all) => all && withOlder(all, outcome.value));
  }

  /** Retention removes requests all the time, and mostly far below those listed. */
  async function recount(): Promise<void> {
    if (recounts++ > 0) return;
    while (recounts > 0) {
      recounts = 1;
      const [outcome] = await Promise.allSettled([client.listSummaries({ limit: 1 })]);
      if (outcome.status === "fulfilled") setStored((all) => all && recounted(all, isGone, outcome.value));
      recounts--;
    }
  }

  function hold(isHeld: boolean): void {
    room = isHeld ? (room ?? MAX_ARRIVALS) : undefined;
    if (!isHeld && keptOut() > 0) void refresh();
  }

  function receive(message: Message): void {
    if (message.type === "request.received") {
      const { headers, body, body_base64, body_omitted, ...summary } = message.request;
      arrivals.push(summary);
      if (timer === undefined) draw();
    } else if (message.type === "request.replied" || message.type === "request.responded") {
      replies.note(message);
    } else if (message.type === "request.deleted") {
      setRemoved((seqs) => new Set(seqs).add(message.seq));
      const all = refreshing ? undefined : stored();
      if (all && !covers(all, message.seq)) void recount();
      // A list that was read during the deletion may count the request without holding it.
      else if (!all?.items.some(({ seq }) => seq === message.seq)) void refresh();
    } else if (message.type === "requests.removed") {
      const listed = new Set([...items(), ...arrivals].map(({ seq }) => seq));
      setRemoved((seqs) => new Set([...seqs, ...message.seqs.filter((seq) => listed.has(seq))]));
      void recount();
    } else if (message.type === "requests.cleared") {
      setClearedThrough((seq) => Math.max(seq, message.through_seq));
      void (items().length > 0 ? recount() : refresh());
    }
  }

  async function remove(seq: number): Promise<void> {
    setRemoved((seqs) => new Set(seqs).add(seq));
    try {
      await client.deleteRequest(seq);
    } catch (failure) {
      if ((failure as { code?: string }).code === "request_not_found") return;
      setRemoved((seqs) => new Set([...seqs].filter((other) => other !== seq)));
      throw failure;
    }
  }

  const clear = () => client.clearRequests().then(refresh);
  const items = () => window()?.items ?? [];
  return { window, items, error, replies, isGone, hold, keptOut, refresh, loadOlder, receive, remove, clear };
}
