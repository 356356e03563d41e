import type { Message } from "../../core/wire/message.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Ending } from "../endpoints/life.ts";
import type { Grant, Role } from "../endpoints/standing.ts";
import { requestJson } from "../requests/present.ts";
import { visibleTo } from "../requests/withhold.ts";

/** The credential that a socket rests on. A reader has none. */
interface Basis {
  hash: string | null;
  accountId: string | null;
  endsAt: number | null;
}

/** Kept in the socket's attachment, which outlives hibernation and a deploy. */
export interface Subscription {
  endpointId: string;
  role: Role;
  basis: Basis;
  /** It hears of deliveries, incidents and alerts. */
  observes?: boolean;
  /** Its access has ended. A peer can go on sending after the close, and is not heard. */
  isRevoked?: boolean;
  /** Everything up to here has been sent or reported as a gap. */
  seq: number;
  /** Since when it has been sent nothing, because too much was still waiting to be written. */
  stalledAt?: number;
  /** Senders wait for its answers. */
  responds?: boolean;
  /** It confirms each relayed request once it has kept it. */
  keeps?: boolean;
  /** The endpoint's slug, on an ingest socket. Such a socket hears of the endpoint itself, and of nothing in it. */
  publishesTo?: string;
}

/** One message, as an owner may see it, and as anyone else may. */
export type Versions = Record<"owner" | "reader", string>;

export const CLOSE = { normal: 1000, notAllowed: 1008, tryAgain: 1013 };

export function basisOf({ credential }: Pick<Grant, "credential">): Basis {
  if (!credential) return { hash: null, accountId: null, endsAt: null };
  return { hash: credential.hash, accountId: credential.account_id, endsAt: credential.expires_at };
}

export function versionFor(role: Role, versions: Versions): string {
  return role === "owner" ? versions.owner : versions.reader;
}

export function subscriptionOf(socket: WebSocket): Subscription {
  return socket.deserializeAttachment();
}

/** The runtime also lists sockets that are closing, and sending to one throws. */
export function isOpen(socket: WebSocket): boolean {
  return socket.readyState === WebSocket.OPEN;
}

/** False for an ingest socket. */
export function isFollower(socket: WebSocket): boolean {
  return subscriptionOf(socket).publishesTo === undefined;
}

/** Sends messages that account for everything up to `seq`. */
export function advance(socket: WebSocket, messages: Versions[], seq: number): void {
  const subscription = subscriptionOf(socket);
  for (const message of messages) socket.send(versionFor(subscription.role, message));
  socket.serializeAttachment({ ...subscription, seq, stalledAt: undefined });
}

export function forAll(message: Message): Versions {
  const json = messageJson(message);
  return { owner: json, reader: json };
}

export function messageJson(message: Message): string {
  return JSON.stringify(message);
}

export async function receivedJson(
  row: RequestRow,
  present: (shown: RequestRow) => Promise<string> = requestJson,
): Promise<Versions> {
  const json = async (shown: RequestRow) => `{"type":"request.received","request":${await present(shown)}}`;
  const owner = await json(row);
  const visible = visibleTo("reader", row);
  return { owner, reader: visible === row ? owner : await json(visible) };
}

export function revoke(socket: WebSocket, reason: string): void {
  socket.serializeAttachment({ ...subscriptionOf(socket), isRevoked: true });
  socket.close(CLOSE.notAllowed, reason);
}

export function dismissReaders(sockets: WebSocket[]): void {
  for (const socket of sockets) {
    if (subscriptionOf(socket).basis.hash === null) revoke(socket, "The endpoint is now private.");
  }
}

export function dismissAll(sockets: WebSocket[], ending: Ending): void {
  for (const socket of sockets) {
    socket.send(messageJson({ type: `endpoint.${ending}` }));
    socket.close(CLOSE.normal, `The endpoint is ${ending}.`);
  }
}
