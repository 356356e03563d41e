import type { Endpoint } from "../wire/endpoint.ts";
import type { CapturedRequest } from "../wire/request.ts";
import { ApiError } from "./api-error.ts";
import type { Connection } from "./call.ts";
import { endpointClient } from "./client.ts";
import { HEARTBEAT_MS, openLiveStream, type Socket, type StreamStatus } from "./live-stream.ts";

/** `through` is the `seq` to resume after, once the step has been dealt with. */
export type Step = { through: number } & (
  | { type: "request"; request: CapturedRequest }
  /** The requests from `from` on are no longer stored. */
  | { type: "gap"; from: number }
  /** The request does not pass the filter. */
  | { type: "filtered" }
);

export interface FollowOptions {
  /** The `seq` to start after. */
  after: number;
  /** As JSON text. */
  filter?: string;
  /** With `bytes`, no request has a parsed `body`. */
  view?: "bytes";
  heartbeatMs?: number;
  /** Have senders wait for `respond`. */
  respond?: boolean;
  onStatus?(status: StreamStatus): void;
}

interface Batch {
  steps: Step[];
  /** The `seq` to read on after, if there is more. */
  next?: number;
}

/** The part of the runtime that Node 20 lacks. */
interface Sockets {
  WebSocket?: new (url: string) => Socket;
}

/** How often to look where there are no sockets, and how soon after a failed read. While a socket is down, its back-off sets the pace. */
const POLL_MS = 1000;
const WORTH_A_LOOK = ["request.received", "endpoint.updated", "endpoint.deleted", "endpoint.expired"];

/** Whether trying the same call again can help. */
export function isPassing(error: unknown): boolean {
  return error instanceof ApiError && (error.status < 300 || error.status >= 500 || [408, 429].includes(error.status));
}

/** Following reads stored requests from a cursor, so it would wait for ever where none is stored. */
export function followable(endpoint: Endpoint): Endpoint {
  if (endpoint.storage === "server") return endpoint;
  const error =
    "This endpoint keeps its requests in a browser, so the server has none to follow. Open it in the dashboard, or set its storage to server.";
  throw new ApiError(409, { error, code: "storage_conflict" });
}

/**
 * Every request after `after`, in order and each once, for as long as the endpoint exists. It ends when the
 * connection's signal is aborted, and throws an `ApiError` only when trying again cannot help.
 *
 * The socket only prompts a read from the cursor. So a slow consumer queues one page at most, and a lost message costs no more
 * than the wait for the next look.
 */
export async function* follow(connection: Connection, slug: string, options: FollowOptions): AsyncGenerator<Step> {
  const { filter, heartbeatMs = HEARTBEAT_MS, onStatus } = options;
  const client = endpointClient(connection, slug);
  const bell = createBell();
  const { WebSocket } = globalThis as Sockets;
  let isOpen = false;
  let mayHaveChanged = false;
  const stream =
    WebSocket &&
    openLiveStream({
      heartbeatMs,
      connect: async () => new WebSocket(await client.socketUrl({ respond: options.respond })),
      onMessage({ type }) {
        if (type === "endpoint.updated") mayHaveChanged = true;
        if (WORTH_A_LOOK.includes(type)) bell.ring();
      },
      onStatus(status) {
        isOpen = status.state === "open";
        onStatus?.(status);
        bell.ring();
      },
    });
  connection.signal?.addEventListener("abort", bell.ring);

  async function passing(requests: CapturedRequest[], after: number): Promise<Set<number>> {
    if (filter === undefined) return new Set(requests.map(({ seq }) => seq));
    const passed = new Set<number>();
    for (let before = requests.at(-1)?.seq, past = 1; before !== undefined; past = 0) {
      const page = await client.listSummaries({ filter, after, before: before + past });
      for (const { seq } of page.items) passed.add(seq);
      before = page.next;
    }
    return passed;
  }

  /** `known` is a `seq` that had been issued before the read began. */
  async function read(after: number, known: number): Promise<Batch> {
    const { items, hasMore } = await client.listRequests({ after, order: "oldest", view: options.view });
    const passed = await passing(items, after);
    const steps: Step[] = [];
    let through = after;
    for (const request of items) {
      if (request.seq > through + 1) steps.push({ type: "gap", from: through + 1, through: request.seq - 1 });
      through = request.seq;
      steps.push(passed.has(through) ? { type: "request", request, through } : { type: "filtered", through });
    }
    if (!hasMore && known > through) steps.push({ type: "gap", from: through + 1, through: known });
    return { steps, next: hasMore ? through : undefined };
  }

  try {
    let [cursor, known] = [options.after, -1];
    let ahead: Promise<Batch> | undefined;
    while (!connection.signal?.aborted) {
      let batch: Batch | undefined;
      try {
        if (mayHaveChanged) [known, mayHaveChanged] = [-1, false];
        if (known < 0) known = followable(await client.get()).last_seq;
        batch = await (ahead ?? read(cursor, known));
      } catch (error) {
        if (!connection.signal?.aborted && !isPassing(error)) throw error;
      }
      // The next page is read while this one is dealt with. Its failure waits for its turn.
      ahead = batch?.next === undefined ? undefined : read(batch.next, known);
      void Promise.allSettled([ahead]);
      for (const step of batch?.steps ?? []) {
        if (connection.signal?.aborted) return;
        yield step;
        cursor = step.through;
      }
      if (!ahead) await bell.wait(stream && (batch || !isOpen) ? 2 * heartbeatMs : POLL_MS);
    }
  } finally {
    stream?.close();
    connection.signal?.removeEventListener("abort", bell.ring);
  }
}

/** A ring that nobody waits for ends the next wait at once. */
function createBell(): { ring(): void; wait(longestMs: number): Promise<void> } {
  let hasRung = false;
  let answer: (() => void) | undefined;
  return {
    ring() {
      hasRung = true;
      answer?.();
    },
    async wait(longestMs) {
      if (!hasRung) {
        let timer: ReturnType<typeof setTimeout> | undefined;
        await new Promise<void>((resolve) => {
          answer = resolve;
          timer = setTimeout(resolve, longestMs);
        });
        clearTimeout(timer);
      }
      hasRung = false;
    },
  };
}
