import type { Message } from "../../core/wire/message.ts";
import type { Database } from "../db/database.ts";
import type { RequestRow } from "../db/schema.ts";
import { logFailure } from "../log.ts";
import { wakeBy } from "./alarm.ts";
import { readBacklog } from "./backlog.ts";
import {
  advance,
  CLOSE,
  dismissAll,
  dismissReaders,
  isOpen,
  messageJson,
  receivedJson,
  subscriptionOf,
} from "./sockets.ts";

/** The free plan allows 50 D1 queries a call, and a page takes two. */
const MAX_PAGES_PER_TURN = 10;

/** A socket gives no sign of how much it has yet to write, so a long backlog is paced. */
const PAUSE_BETWEEN_TURNS_MS = 50;

/** Sends each socket its endpoint's requests in order, each once. */
export class Feed {
  readonly #state: DurableObjectState;
  readonly #db: Database;
  #queue: Promise<void> = Promise.resolve();

  constructor(state: DurableObjectState, db: Database) {
    this.#state = state;
    this.#db = db;
  }

  sockets(): WebSocket[] {
    return this.#state.getWebSockets().filter(isOpen);
  }

  /** Hand-offs can be late, repeated or lost. Only the very next one is sent as it is; a later one prompts a read. */
  deliver(row: RequestRow): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#at(row.seq - 1).length > 0) {
        const message = await receivedJson(row);
        for (const socket of this.#at(row.seq - 1)) advance(socket, [message], row.seq);
      }
      await this.#catchUp(row.seq);
    });
  }

  catchUp(): Promise<void> {
    return this.#inTurn(() => this.#catchUp(Number.POSITIVE_INFINITY));
  }

  /** Sockets first move past the deleted requests, or a late hand-off would bring one back. */
  announceDeletion(message: Message, throughSeq: number): Promise<void> {
    return this.#inTurn(async () => {
      await this.#catchUp(throughSeq);
      for (const socket of this.sockets()) socket.send(messageJson(message));
    });
  }

  #at(seq: number): WebSocket[] {
    return this.sockets().filter((socket) => subscriptionOf(socket).seq === seq);
  }

  /** Other calls run while one waits for D1, so work on the sockets takes turns. */
  #inTurn(work: () => Promise<void>): Promise<void> {
    this.#queue = this.#queue.then(work).catch((error) => {
      logFailure("feed", error);
      // A client that reconnects resumes from its cursor. One left open would wait for the next hook.
      for (const socket of this.sockets()) socket.close(CLOSE.tryAgain, "Reconnect to resume.");
    });
    return this.#queue;
  }

  /** One page for each cursor below `seq`, the nearest first. The alarm goes on with what is left. */
  async #catchUp(seq: number): Promise<void> {
    const behind = this.sockets()
      .map(subscriptionOf)
      .filter((subscription) => subscription.seq < seq);
    const cursors = [...new Map(behind.map((each) => [each.seq, each.endpointId]))].sort(([a], [b]) => b - a);
    let isUnfinished = cursors.length > MAX_PAGES_PER_TURN;

    for (const [cursor, endpointId] of cursors.slice(0, MAX_PAGES_PER_TURN)) {
      const { endpoint, messages, throughSeq } = await readBacklog(this.#db, endpointId, cursor);
      // The endpoint may have changed between the Worker's check of a new socket and its arrival here.
      if (endpoint.deleted_at !== null) return dismissAll(this.sockets());
      if (endpoint.visibility === "private") dismissReaders(this.sockets());
      for (const socket of this.#at(cursor)) advance(socket, messages, throughSeq);
      isUnfinished ||= throughSeq < endpoint.last_seq;
    }
    if (isUnfinished) await wakeBy(this.#state.storage, Date.now() + PAUSE_BETWEEN_TURNS_MS);
  }
}
