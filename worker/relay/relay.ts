import type { RequestRow } from "../db/schema.ts";
import { advance, CLOSE, isFollower, isOpen, subscriptionOf, type Versions } from "../hub/sockets.ts";
import { relayedJson } from "./message.ts";

interface RelayHost {
  sockets(): WebSocket[];
  /** Tells the accounts that follow the endpoint. */
  kept(message: Versions): void;
}

type Relayed = "kept" | "nobody_connected" | "not_kept";

interface Waiting {
  id: string;
  bytes: number;
  /** Those that were sent the request, and may yet confirm it. */
  keepers: Set<WebSocket>;
  end(isKept: boolean): void;
}

/** Requests wait in the hub's memory until they are confirmed, so a browser that has stalled is sent no more than this. */
export const MAX_UNCONFIRMED_BYTES = 16 * 1024 * 1024;
const MAX_CONFIRMATION_LENGTH = 200;

function confirmedId(message: string | ArrayBuffer): unknown {
  try {
    const { type, id } = JSON.parse((message as string).slice(0, MAX_CONFIRMATION_LENGTH));
    return type === "kept" ? id : undefined;
  } catch {
    return undefined;
  }
}

/** Passes on requests that are stored nowhere. A waiting sender is an unfinished call, which keeps this memory awake. */
export class Relay {
  readonly #host: RelayHost;
  readonly #waiting = new Set<Waiting>();

  constructor(host: RelayHost) {
    this.#host = host;
  }

  async pass(row: RequestRow, waitMs: number): Promise<Relayed> {
    const followers = this.#host.sockets().filter(isFollower);
    const keepers = new Set(followers.filter((socket) => subscriptionOf(socket).keeps));
    if (keepers.size === 0) return "nobody_connected";
    const bytes = row.stored_bytes + (row.decoded_size ?? 0);
    if ([...this.#waiting].reduce((sum, other) => sum + other.bytes, bytes) > MAX_UNCONFIRMED_BYTES) return "not_kept";

    const { promise, resolve: end } = Promise.withResolvers<boolean>();
    const waiting = { id: row.id, bytes, keepers, end };
    this.#waiting.add(waiting);
    // It ends with the call, so it keeps the hub awake no longer than the sender does.
    const timer = setTimeout(() => this.#dismiss(keepers), waitMs);
    try {
      const message = await relayedJson(row);
      // The cursor moves, or the feed would report the request as a gap.
      for (const socket of followers.filter(isOpen))
        advance(socket, [message], Math.max(subscriptionOf(socket).seq, row.seq));
      if (!(await promise)) return "not_kept";
      this.#host.kept(message);
      return "kept";
    } finally {
      clearTimeout(timer);
      this.#waiting.delete(waiting);
    }
  }

  /** A message from a socket that was opened with `keep`. */
  confirm(socket: WebSocket, message: string | ArrayBuffer): void {
    const confirmed = confirmedId(message);
    for (const { id, keepers, end } of this.#waiting) if (id === confirmed && keepers.has(socket)) end(true);
  }

  /** What a silent keeper is sent would pile up here. One that is only slow reconnects. */
  #dismiss(keepers: Set<WebSocket>): void {
    for (const socket of keepers) {
      socket.close(CLOSE.tryAgain, "A request was not confirmed in time.");
      this.socketClosed(socket);
    }
  }

  socketClosed(socket: WebSocket): void {
    for (const { keepers, end } of this.#waiting) if (keepers.delete(socket) && keepers.size === 0) end(false);
  }
}
