import { eq } from "drizzle-orm";
import type { HookResponse } from "../../core/wire/response.ts";
import type { Database } from "../db/database.ts";
import { endpoints } from "../db/schema.ts";
import { CLOSE, subscriptionOf } from "./sockets.ts";
import { Turns } from "./turns.ts";

/** The senders that wait for a responder. Each is an unfinished call, which keeps the hub and this memory awake. */
export class Responders {
  readonly #waiting = new Map<string, (response: HookResponse | null) => void>();
  readonly #turns = new Turns();
  readonly #db: Database;
  readonly #sockets: () => WebSocket[];

  constructor(db: Database, sockets: () => WebSocket[]) {
    this.#db = db;
    this.#sockets = sockets;
  }

  #isAnyOpen(): boolean {
    return this.#sockets().some((socket) => subscriptionOf(socket).responds);
  }

  /** Tells D1 whether there is a responder, so that a capture learns it without a call to the hub. */
  publish(endpointId: string): Promise<void> {
    if (!this.#isAnyOpen()) for (const id of this.#waiting.keys()) this.settle(id, null);
    return this.#turns.take(async () => {
      await this.#db.update(endpoints).set({ has_responder: this.#isAnyOpen() }).where(eq(endpoints.id, endpointId));
    });
  }

  /** A socket whose caller hears an error must not stay to make senders wait. */
  async join(socket: WebSocket): Promise<void> {
    try {
      await this.publish(subscriptionOf(socket).endpointId);
    } catch (error) {
      socket.close(CLOSE.tryAgain);
      throw error;
    }
  }

  /** A socket can end unseen, as in a deploy. The next hook then finds no responder, and corrects D1. */
  async wait(endpointId: string, requestId: string): Promise<HookResponse | null> {
    if (!this.#isAnyOpen()) return this.publish(endpointId).then(() => null);
    this.settle(requestId, null);
    return new Promise((resolve) => this.#waiting.set(requestId, resolve));
  }

  /** False if nobody was waiting. */
  settle(requestId: string, response: HookResponse | null): boolean {
    this.#waiting.get(requestId)?.(response);
    return this.#waiting.delete(requestId);
  }
}
