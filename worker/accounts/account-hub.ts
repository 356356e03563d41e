import { DurableObject } from "cloudflare:workers";
import { PING, PONG } from "../../core/wire/heartbeat.ts";
import type { Message } from "../../core/wire/message.ts";
import type { Env } from "../env.ts";
import { runJobs, wakeBy } from "../hub/alarm.ts";
import { CLOSE, forAll, isOpen, type Versions } from "../hub/sockets.ts";
import { Turns } from "../hub/turns.ts";
import { MINUTE_MS } from "../time.ts";
import { type Listening, listeningOf, passOn, subscribe } from "./account-sockets.ts";
import { findCredentials } from "./credentials.ts";
import { Followed } from "./followed.ts";

/** Makes up for a lost call, as the sweep does for an endpoint's hub. */
const REVIEW_EVERY_MS = 5 * MINUTE_MS;
const PAUSE_BETWEEN_WATCHES_MS = 2000;

const UPDATED = forAll({ type: "endpoint.updated" });

/** One per account, named by its id. It holds the account's sockets, and its endpoints' hubs call it with their news. */
export class AccountHub extends DurableObject<Env> {
  readonly #turns = new Turns();
  readonly #followed = new Followed(this.env, this.ctx.storage);

  override async fetch(request: Request): Promise<Response> {
    const { 0: client, 1: server } = new WebSocketPair();
    const listening: Listening = JSON.parse(request.headers.get("listening") as string);
    this.ctx.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
    await this.#turns.take(() =>
      this.#settle([listening], () => {
        this.ctx.acceptWebSocket(server);
        server.serializeAttachment(listening);
      }),
    );
    return new Response(null, { status: 101, webSocket: client });
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): void {
    if (isOpen(socket)) subscribe(socket, message);
  }

  override webSocketClose(socket: WebSocket): void {
    socket.close(CLOSE.normal);
  }

  override async alarm(): Promise<void> {
    await this.review();
  }

  /** False tells the endpoint's hub to stop calling. */
  hear(endpointId: string, type: Message["type"], versions: Versions): boolean {
    const [endpoint, sockets] = [this.#followed.get(endpointId), this.#sockets()];
    if (endpoint) passOn(sockets, endpoint, type, versions);
    const isWanted = endpoint !== undefined && sockets.length > 0 && !/^endpoint\.(?:deleted|expired)/.test(type);
    if (!isWanted) this.#followed.drop(endpointId);
    return isWanted;
  }

  /** Ends the sockets whose credentials are gone, and follows the endpoints that the account now has. */
  async review(): Promise<void> {
    await runJobs(this.ctx.storage, { account: () => this.#turns.take(() => this.#settle([], () => {})) });
  }

  #sockets(): WebSocket[] {
    return this.ctx.getWebSockets().filter(isOpen);
  }

  /** A joining socket is accepted only once all is read, so that it hears nothing on the strength of older facts. */
  async #settle(joining: Listening[], accept: () => void): Promise<void> {
    const shown = [...this.#sockets().map(listeningOf), ...joining].map(({ credential }) => credential);
    const accountId = shown[0]?.account_id;
    if (accountId === undefined) return this.ctx.storage.deleteAll();

    const valid = await findCredentials(this.env, [...new Set(shown.map(({ hash }) => hash))]);
    const changed = await this.#followed.refresh(accountId);
    const earlier = this.#sockets();
    accept();
    for (const socket of this.#sockets()) {
      const { hash } = listeningOf(socket).credential;
      if (!valid.some((each) => each.hash === hash)) socket.close(CLOSE.notAllowed, "Its access has ended.");
    }

    const isUnfinished = await this.#followed.watch(accountId);

    for (const endpoint of changed) passOn(earlier.filter(isOpen), endpoint, "endpoint.updated", UPDATED);
    const dueAt = Date.now() + (isUnfinished ? PAUSE_BETWEEN_WATCHES_MS : REVIEW_EVERY_MS);
    await wakeBy(this.ctx.storage, Math.min(dueAt, ...valid.flatMap(({ expires_at }) => expires_at ?? [])));
  }
}
