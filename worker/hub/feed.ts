import type { Message } from "../../core/wire/message.ts";
import type { Database } from "../db/database.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Ending } from "../endpoints/life.ts";
import { endingOf } from "../endpoints/life.ts";
import { logFailure } from "../log.ts";
import type { Learner, Lesson } from "../shapes/learner.ts";
import { PAUSE_BETWEEN_TURNS_MS, wakeBy } from "./alarm.ts";
import { readBacklog } from "./backlog.ts";
import { comeNext } from "./cursor.ts";
import {
  advance,
  CLOSE,
  dismissAll,
  dismissReaders,
  isFollower,
  isOpen,
  messageJson,
  receivedJson,
  subscriptionOf,
  type Versions,
} from "./sockets.ts";
import { isStalled, watchStall } from "./stalls.ts";
import type { Turns } from "./turns.ts";
import type { Watchers } from "./watchers.ts";

/** The free plan allows 50 D1 queries a call, and a page takes two. */
const MAX_PAGES_PER_TURN = 10;

const PAUSE_WHILE_STALLED_MS = 250;

/** Sends each socket its endpoint's requests in order, each once. */
export class Feed {
  readonly #state: DurableObjectState;
  readonly #db: Database;
  readonly #turns: Turns;
  readonly #learner: Learner;
  readonly #watchers: Watchers;

  constructor(state: DurableObjectState, db: Database, turns: Turns, learner: Learner, watchers: Watchers) {
    this.#state = state;
    this.#db = db;
    this.#turns = turns;
    this.#learner = learner;
    this.#watchers = watchers;
  }

  sockets(): WebSocket[] {
    return this.#state.getWebSockets().filter(isOpen);
  }

  lagsBehind(seq: number): boolean {
    return this.#before(seq).length > 0;
  }

  /** Hand-offs can be late, repeated or lost. Only the very next are sent as they are; later ones prompt a read. */
  deliver(rows: RequestRow[]): Promise<void> {
    return this.#inTurn(async () => {
      const { endpoint_id, seq } = rows.at(-1) as RequestRow;
      const lesson = await this.#learner.learnThrough(endpoint_id, seq, rows);
      const cursor = seq - rows.length;
      const isNext = comeNext(rows, cursor) && rows.every(({ id }) => lesson.drift?.has(id));
      if ((isNext && this.#at(cursor).length > 0) || this.#watchers.exist()) {
        const messages: Versions[] = [];
        for (const row of rows) {
          messages.push(await receivedJson({ ...row, drift: JSON.stringify(lesson.drift?.get(row.id) ?? []) }));
        }
        if (isNext) for (const socket of this.#at(cursor)) advance(socket, messages, seq);
        this.#watchers.pass("request.received", messages);
      }
      await this.#catchUp(seq, lesson);
    });
  }

  catchUp(): Promise<void> {
    return this.#inTurn(() => this.#catchUp(Number.POSITIVE_INFINITY));
  }

  /** Sockets first move past the requests concerned, or a late hand-off would bring one back as it was. */
  announce(news: Message | Message[], throughSeq: number): Promise<void> {
    return this.#inTurn(async () => {
      await this.#catchUp(throughSeq);
      const sockets = this.#followers();
      for (const message of [news].flat()) {
        for (const socket of sockets) socket.send(messageJson(message));
        this.#watchers.tell(message);
      }
    });
  }

  /** News that has no place among the requests, so it waits for none. */
  tellOwners(message: Message): void {
    const owners = this.#followers().filter((socket) => subscriptionOf(socket).observes);
    for (const socket of owners) socket.send(messageJson(message));
    this.#watchers.tell(message);
  }

  /** News of the endpoint itself, which ingest sockets hear too. */
  tellAll(message: Message): void {
    for (const socket of this.sockets()) socket.send(messageJson(message));
    this.#watchers.tell(message);
  }

  end(ending: Ending): void {
    dismissAll(this.sockets(), ending);
    this.#watchers.tell({ type: `endpoint.${ending}` });
  }

  #followers(): WebSocket[] {
    return this.sockets().filter(isFollower);
  }

  #before(seq: number): WebSocket[] {
    return this.#followers().filter((socket) => subscriptionOf(socket).seq < seq);
  }

  #at(seq: number): WebSocket[] {
    return this.#followers().filter((socket) => subscriptionOf(socket).seq === seq && !isStalled(socket));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    return this.#turns.take(work).catch((error) => {
      logFailure("feed", error);
      // A client that reconnects resumes from its cursor. One left open would wait for the next hook.
      for (const socket of this.#followers()) socket.close(CLOSE.tryAgain, "Reconnect to resume.");
    });
  }

  /** One page for each cursor below `seq`, the nearest first. The alarm goes on with what is left. */
  async #catchUp(seq: number, learned?: Lesson): Promise<void> {
    const lagging = this.#before(seq);
    const stalled = lagging.filter(isStalled);
    const behind = lagging.filter((socket) => !isStalled(socket)).map(subscriptionOf);
    for (const socket of stalled) watchStall(socket, Date.now());
    if (stalled.length > 0) await wakeBy(this.#state.storage, Date.now() + PAUSE_WHILE_STALLED_MS);
    const cursors = [...new Map(behind.map((each) => [each.seq, each.endpointId]))].sort(([a], [b]) => b - a);
    let isUnfinished = cursors.length > MAX_PAGES_PER_TURN;
    let lesson = learned;

    for (const [cursor, endpointId] of cursors.slice(0, MAX_PAGES_PER_TURN)) {
      // A request that is not yet learned from would go out without its drift.
      lesson ??= await this.#learner.learnThrough(endpointId, seq);
      const { endpoint, messages, throughSeq } = await readBacklog(this.#db, endpointId, cursor, lesson.sendThrough);
      // The endpoint may have changed between the Worker's check of a new socket and its arrival here.
      const ending = endingOf(endpoint, Date.now());
      if (ending) return dismissAll(this.sockets(), ending);
      if (endpoint.visibility === "private") dismissReaders(this.sockets());
      for (const socket of this.#at(cursor)) advance(socket, messages, throughSeq);
      isUnfinished ||= throughSeq < endpoint.last_seq;
    }
    if (isUnfinished) await wakeBy(this.#state.storage, Date.now() + PAUSE_BETWEEN_TURNS_MS);
  }
}
