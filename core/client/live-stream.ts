import { PING } from "../wire/heartbeat.ts";
import type { Message } from "../wire/message.ts";
import { ApiError } from "./api-error.ts";
import { parseReply } from "./call.ts";

/** The part of a WebSocket that the stream uses. */
export interface Socket {
  addEventListener(type: "open" | "close" | "error", listener: () => void): void;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  send(text: string): void;
  close(): void;
}

export type StreamStatus =
  | { state: "open" }
  | { state: "waiting"; delayMs: number }
  /** The endpoint is gone or the credential no longer works, so trying again is of no use. */
  | { state: "refused"; error: ApiError };

interface LiveStreamOptions {
  connect(): Promise<Socket>;
  onMessage(message: Message): void;
  onStatus(status: StreamStatus): void;
  /** A link that has been quiet this long is asked, and has two thirds of that to answer. */
  heartbeatMs?: number;
  random?: () => number;
}

interface LiveStream {
  /** Checks the link now instead of at the next heartbeat or retry, as when a laptop wakes. */
  nudge(): void;
  close(): void;
}

const FIRST_DELAY_MS = 1000;
const LONGEST_DELAY_MS = 30_000;
export const HEARTBEAT_MS = 15_000;
const FINAL_STATUSES = [401, 403, 404, 410];

/** From 1 s up to 30 s. `jitter` is between 0 and 1. */
export function backOffMs(failures: number, jitter: number): number {
  return Math.round(Math.min(FIRST_DELAY_MS * 2 ** failures, LONGEST_DELAY_MS / 1.5) * (1 + jitter / 2));
}

function readMessage(data: unknown): Message | null {
  try {
    return parseReply(String(data));
  } catch {
    return null;
  }
}

/** Keeps a socket open for ever. One timer serves in turn as the connect deadline, the heartbeat and the back-off. */
export function openLiveStream(options: LiveStreamOptions): LiveStream {
  const { connect, onMessage, onStatus, heartbeatMs = HEARTBEAT_MS, random = Math.random } = options;
  const answerWithinMs = (heartbeatMs * 2) / 3;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let socket: Socket | undefined;
  let failures = 0;
  /** Counts attempts, so that the events of an abandoned one are ignored. */
  let attempt = 0;
  let onNudge: (() => void) | undefined;

  function after(delayMs: number, action: () => void, { nudgeable = false } = {}): void {
    clearTimeout(timer);
    timer = setTimeout(action, delayMs);
    onNudge = nudgeable ? action : undefined;
  }

  function abandon(): void {
    attempt++;
    clearTimeout(timer);
    onNudge = undefined;
    socket?.close();
    socket = undefined;
  }

  function retry(): void {
    abandon();
    const delayMs = backOffMs(failures++, random());
    after(delayMs, open, { nudgeable: true });
    onStatus({ state: "waiting", delayMs });
  }

  function listen(opened: Socket, isCurrent: () => boolean): void {
    let openedAt = 0;
    const ping = () => {
      after(answerWithinMs, retry);
      opened.send(PING);
    };
    opened.addEventListener("open", () => {
      if (!isCurrent()) return;
      openedAt = Date.now();
      after(heartbeatMs, ping, { nudgeable: true });
      onStatus({ state: "open" });
    });
    opened.addEventListener("message", ({ data }) => {
      if (!isCurrent()) return;
      const message = readMessage(data);
      // Skipping it could lose a request. A new socket resumes from the last one seen.
      if (!message) return retry();
      // A server that accepts and then drops at once must not be retried every second.
      if (Date.now() - openedAt >= answerWithinMs) failures = 0;
      after(heartbeatMs, ping, { nudgeable: true });
      onMessage(message);
    });
    for (const type of ["close", "error"] as const) opened.addEventListener(type, () => isCurrent() && retry());
  }

  async function open(): Promise<void> {
    const mine = ++attempt;
    after(answerWithinMs, retry);
    try {
      const opened = await connect();
      listen(opened, () => attempt === mine);
      if (attempt === mine) socket = opened;
      else opened.close();
    } catch (error) {
      if (attempt !== mine) return;
      if (!(error instanceof ApiError && FINAL_STATUSES.includes(error.status))) return retry();
      abandon();
      onStatus({ state: "refused", error });
    }
  }

  void open();
  return { nudge: () => onNudge?.(), close: abandon };
}
