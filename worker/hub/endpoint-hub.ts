import { DurableObject } from "cloudflare:workers";
import { PING, PONG } from "../../core/wire/heartbeat.ts";
import type { Message } from "../../core/wire/message.ts";
import type { HookResponse } from "../../core/wire/response.ts";
import type { Handed } from "../capture/commit.ts";
import { database } from "../db/database.ts";
import type { RequestRow } from "../db/schema.ts";
import { answer, type Question } from "../delivery/desk.ts";
import { Outbox } from "../delivery/outbox.ts";
import type { Env } from "../env.ts";
import { REPLAYS, takeQuota } from "../limits/quotas.ts";
import { Monitor } from "../monitor/monitor.ts";
import { Ingest } from "../publishing/ingest.ts";
import { Relay } from "../relay/relay.ts";
import { removeSlice } from "../requests/clear.ts";
import type { Removed } from "../requests/store.ts";
import { Retention } from "../retention/retention.ts";
import { Learner } from "../shapes/learner.ts";
import { earliest } from "../time.ts";
import { Admission } from "./admission.ts";
import { runJobs } from "./alarm.ts";
import { ChunkStore } from "./chunk-store.ts";
import { Expiry } from "./expiry.ts";
import { Feed } from "./feed.ts";
import { Responders } from "./responders.ts";
import { CLOSE, dismissReaders, isOpen, type Subscription, subscriptionOf } from "./sockets.ts";
import { Turns } from "./turns.ts";
import { Watchers } from "./watchers.ts";

/**
 * One per endpoint, named by its id. It holds the sockets, large bodies, shapes, deliveries and what is monitored.
 * Every call can be repeated.
 */
export class EndpointHub extends DurableObject<Env> {
  readonly #db = database(this.env);
  readonly #turns = new Turns();
  readonly #monitor: Monitor = new Monitor({
    env: this.env,
    storage: this.ctx.storage,
    tellOwners: (message) => this.#feed.tellOwners(message),
    deliveryCounts: () => this.#outbox.counts(),
  });
  readonly #ingest = new Ingest(this.env, (row) => this.requestsReceived([row]));
  readonly #learner = new Learner(this.ctx.storage, this.#db, this.#monitor);
  readonly #watchers = new Watchers(this.env, this.ctx);
  readonly #feed = new Feed(this.ctx, this.#db, this.#turns, this.#learner, this.#watchers);
  readonly #admission = new Admission(this.env, this.ctx.storage, () => this.#feed.sockets());
  readonly #responders = new Responders(this.#db, () => this.#feed.sockets());
  readonly #chunks = new ChunkStore(this.ctx.storage);
  readonly #outbox: Outbox = new Outbox({
    env: this.env,
    storage: this.ctx.storage,
    chunks: this.#chunks,
    monitor: this.#monitor,
    tellOwners: (message) => this.#feed.tellOwners(message),
  });
  readonly #relay = new Relay({
    sockets: () => this.#feed.sockets(),
    kept: (message) => this.#watchers.pass("request.received", [message]),
  });
  readonly #retention = new Retention({
    env: this.env,
    storage: this.ctx.storage,
    outbox: this.#outbox,
    learnThrough: (endpointId, seq) => this.learnThrough(endpointId, seq),
    forget: (removed) => this.#forget(removed),
    announce: (message, throughSeq) => this.#feed.announce(message, throughSeq),
  });
  readonly #expiry = new Expiry(this.ctx.storage, this.#db, {
    dismissSockets: () => this.#feed.end("expired"),
    clearSlice: (endpointId, throughSeq) => this.clearSlice(endpointId, throughSeq),
    empty: () => this.#empty(),
  });
  /** A call that set out before the endpoint ended may arrive after. What it stored would be kept for ever. */
  #isEmptied = false;

  override async fetch(request: Request): Promise<Response> {
    const { 0: client, 1: server } = new WebSocketPair();
    this.ctx.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
    const subscription: Subscription = JSON.parse(request.headers.get("subscription") as string);
    await this.#admission.admit(subscription, () => {
      this.ctx.acceptWebSocket(server);
      server.serializeAttachment(subscription);
      return server;
    });
    if (subscription.responds && isOpen(server)) await this.#responders.join(server);
    // Subscribed first and caught up second, so that no request falls between the two.
    await this.#feed.catchUp();
    return new Response(null, { status: 101, webSocket: client });
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): Promise<void> | void {
    if (subscriptionOf(socket).isRevoked) return;
    return subscriptionOf(socket).keeps ? this.#relay.confirm(socket, message) : this.#ingest.receive(socket, message);
  }

  /** The runtime does not answer the close of a hibernatable socket, and some of a peer's codes may not be echoed. */
  override async webSocketClose(socket: WebSocket): Promise<void> {
    const { responds, endpointId } = subscriptionOf(socket);
    socket.close(CLOSE.normal);
    this.#relay.socketClosed(socket);
    if (responds) await this.#responders.publish(endpointId);
  }

  override async alarm(): Promise<void> {
    await runJobs(this.ctx.storage, {
      ...this.#upkeep(),
      shapes: () => this.#turns.take(() => this.#learner.resume()),
      feed: () => this.#feed.catchUp(),
      outbox: () => this.#outbox.resume(),
      retention: () => this.#retention.resume(Date.now()),
    });
  }

  /** Makes up for any hand-off or alarm that was lost. Resolves to when the sweep should call again, if at all. */
  async catchUp(endpointId: string, lastSeq: number): Promise<number | null> {
    const wentWell = await runJobs(this.ctx.storage, {
      ...this.#upkeep(),
      review: () => this.#feed.sockets().length > 0 && this.#admission.review(endpointId),
      shapes: () => this.learnThrough(endpointId, lastSeq),
      feed: () => this.#feed.lagsBehind(lastSeq) && this.#feed.catchUp(),
      outbox: () => this.#outbox.catchUp(lastSeq, Date.now()),
      retention: () => this.#retention.enforce(endpointId),
    });
    const now = Date.now();
    if (!wentWell || !this.#learner.hasLearned(lastSeq) || this.#feed.lagsBehind(lastSeq)) return now;
    return earliest([this.#outbox.dueAt(now), this.#monitor.dueAt(), this.#expiry.dueAt(), this.#retention.dueAt()]);
  }

  askOutbox(question: Question, values: unknown[]): Promise<unknown> {
    return answer(this.#outbox, question, values);
  }

  monitor(): Monitor {
    return this.#monitor;
  }

  countRefusals(status: 413 | 429, count: number): void {
    if (!this.#isEmptied) this.#monitor.refused(status, count);
  }

  /** One or more, in the order of their `seq`. */
  async requestsReceived(rows: Handed[]): Promise<void> {
    const last = rows.at(-1) as Handed;
    await Promise.all([this.#feed.deliver(rows), this.#outbox.dispatchThrough(last.seq, rows)]);
    await this.#retention.requestStored(last);
  }

  relay(...given: Parameters<Relay["pass"]>): ReturnType<Relay["pass"]> {
    return this.#relay.pass(...given);
  }

  enforceRetention(endpointId: string): Promise<void> {
    return this.#retention.enforce(endpointId);
  }

  /** `requestsReceived`, for a sender that waits. Null if no responder answers before `stopWaiting`. */
  async awaitResponse(row: RequestRow): Promise<HookResponse | null> {
    this.ctx.waitUntil(this.#outbox.dispatchThrough(row.seq, [row]));
    this.ctx.waitUntil(this.#retention.requestStored(row));
    const [response] = await Promise.all([this.#responders.wait(row.endpoint_id, row.id), this.#feed.deliver([row])]);
    return response;
  }

  respond(requestId: string, response: HookResponse): boolean {
    return this.#responders.settle(requestId, response);
  }

  stopWaiting(requestId: string): void {
    this.#responders.settle(requestId, null);
  }

  /** News of requests up to `throughSeq`, which D1 already holds. */
  announce(news: Message | Message[], throughSeq: number): Promise<void> {
    return this.#feed.announce(news, throughSeq);
  }

  takeReplay(): number {
    return this.#isEmptied ? 0 : takeQuota(this.ctx.storage.kv, REPLAYS, Date.now());
  }

  async requestDeleted(removed: Removed): Promise<void> {
    const { id, seq } = removed;
    await Promise.all([this.#forget([removed]), this.#feed.announce({ type: "request.deleted", id, seq }, seq)]);
  }

  async clearSlice(endpointId: string, throughSeq: number): Promise<number> {
    const removed = await removeSlice(this.#db, endpointId, throughSeq);
    await this.#forget(removed);
    return removed.length;
  }

  async learnThrough(endpointId: string, seq: number): Promise<void> {
    if (!this.#learner.hasLearned(seq)) await this.#turns.take(() => this.#learner.learnThrough(endpointId, seq));
  }

  async shapesJson(endpointId: string, seq: number, eventType?: string): Promise<string> {
    await this.learnThrough(endpointId, seq);
    return this.#learner.shapesJson(eventType);
  }

  forgetShapes(endpointId: string, throughSeq: number): Promise<void> {
    return this.#turns.take(async () => {
      if (!this.#isEmptied) await this.#learner.forget(endpointId, throughSeq);
    });
  }

  dismissReaders(): void {
    dismissReaders(this.#feed.sockets());
  }

  reviewSockets(endpointId: string): Promise<void> {
    return this.#admission.review(endpointId);
  }

  watch(accountId: string, endpointId: string): void {
    if (!this.#isEmptied) this.#watchers.add(accountId, endpointId);
  }

  endpointUpdated(): void {
    this.#feed.tellAll({ type: "endpoint.updated" });
  }

  planExpiry(endpointId: string, time: number): Promise<void> {
    return this.#turns.take(() => this.#expiry.plan(endpointId, time));
  }

  endpointDeleted(): Promise<void> {
    this.#feed.end("deleted");
    return this.#turns.take(() => this.#empty());
  }

  async writeChunk(requestId: string, position: number, bytes: Uint8Array): Promise<void> {
    if (!this.#isEmptied) await this.#chunks.write(requestId, position, bytes);
  }

  readChunk(requestId: string, position: number): ArrayBuffer {
    return this.#chunks.read(requestId, position);
  }

  dropBody(requestId: string): void {
    this.#chunks.drop(requestId);
  }

  /** The jobs that know by themselves what is due, and set the alarm for the rest. */
  #upkeep(): Record<string, () => Promise<void>> {
    return {
      expiry: () => this.#turns.take(() => this.#expiry.resume(Date.now())),
      admission: () => this.#admission.expire(),
      audit: () => this.#chunks.audit(this.#db, Date.now()),
      monitor: () => this.#monitor.resume(Date.now()),
    };
  }

  #forget(removed: Removed[]): Promise<void> {
    for (const { id, body_storage } of removed) if (body_storage === "chunks") this.#chunks.drop(id);
    return this.#outbox.requestsRemoved(
      removed.map(({ seq }) => seq),
      Date.now(),
    );
  }

  async #empty(): Promise<void> {
    this.#isEmptied = true;
    await this.#outbox.close();
    await this.ctx.storage.deleteAll();
  }
}
