import { Buffer } from "node:buffer";
import { type IngestAnswer, MAX_UNANSWERED_BYTES, MAX_UNANSWERED_EVENTS } from "../../core/wire/event.ts";
import { countRefusal, isCounted } from "../capture/refusals.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { tooLarge } from "../http/pieces.ts";
import { refusalFor } from "../http/refusal.ts";
import { CLOSE, isOpen, subscriptionOf } from "../hub/sockets.ts";
import { Turns } from "../hub/turns.ts";
import { logFailure } from "../log.ts";
import { eventLimit, publish } from "./publish.ts";

const TOO_MANY: IngestAnswer = {
  type: "error",
  error:
    "Too many events wait for their answer. This one and those after it were not stored. Reconnect and send them again.",
  code: "too_many_events",
};

const UNFINISHED = "The server could not finish storing this event. Send it again.";

function send(socket: WebSocket, answer: IngestAnswer): void {
  if (isOpen(socket)) socket.send(JSON.stringify(answer));
}

/** Stores the events of an endpoint's ingest sockets one at a time. One that waits keeps the hub and this memory awake. */
export class Ingest {
  readonly #turns = new Turns();
  readonly #overrun = new WeakSet<WebSocket>();
  readonly #unanswered = { events: 0, bytes: 0 };
  readonly #env: Env;
  readonly #stored: (row: RequestRow) => Promise<void>;

  constructor(env: Env, stored: (row: RequestRow) => Promise<void>) {
    this.#env = env;
    this.#stored = stored;
  }

  async receive(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    const slug = subscriptionOf(socket).publishesTo;
    if (slug === undefined || this.#overrun.has(socket)) return;
    const unanswered = this.#unanswered;
    const size = Buffer.byteLength(message);
    const isFull = unanswered.events === MAX_UNANSWERED_EVENTS || unanswered.bytes + size > MAX_UNANSWERED_BYTES;
    if (isFull && unanswered.events > 0) return this.#dismiss(socket);

    unanswered.events++;
    unanswered.bytes += size;
    const followUp = await this.#turns.take(() => this.#answer(socket, slug, message));
    unanswered.events--;
    unanswered.bytes -= size;
    await followUp?.().catch((error) => logFailure("hand-off", error));
  }

  /** Storing any later event of this socket would put it ahead of the one that is refused. */
  #dismiss(socket: WebSocket): Promise<void> {
    this.#overrun.add(socket);
    return this.#turns.take(async () => {
      send(socket, TOO_MANY);
      socket.close(CLOSE.tryAgain, "Too many events wait for their answer.");
    });
  }

  /** Never throws. Gives what is left to do, which the next event need not wait for. */
  async #answer(
    socket: WebSocket,
    slug: string,
    message: string | ArrayBuffer,
  ): Promise<(() => Promise<void>) | undefined> {
    try {
      const limit = eventLimit(this.#env);
      if (Buffer.byteLength(message) > limit) throw tooLarge(limit);
      const json = typeof message === "string" ? Buffer.from(message) : new Uint8Array(message);
      const { published, row } = await publish(this.#env, slug, json);
      send(socket, { type: "ack", id: published.id, seq: published.seq, duplicate: published.duplicate || undefined });
      return row && (() => this.#stored(row));
    } catch (error) {
      const { status, code, message: sentence } = refusalFor("ingest", error, UNFINISHED);
      send(socket, { type: "error", error: sentence, code });
      return isCounted(status) ? () => countRefusal(this.#env, slug, status) : undefined;
    }
  }
}
