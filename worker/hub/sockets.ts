import type { Message } from "../../core/wire/message.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Role } from "../endpoints/access.ts";
import type { Ending } from "../endpoints/life.ts";
import { requestJson } from "../requests/present.ts";

/** Kept in the socket's attachment, which outlives hibernation and a deploy. */
export interface Subscription {
  endpointId: string;
  role: Role;
  /** Everything up to here has been sent or reported as a gap. */
  seq: number;
}

export const CLOSE = { normal: 1000, notAllowed: 1008, tryAgain: 1013 };

export function subscriptionOf(socket: WebSocket): Subscription {
  return socket.deserializeAttachment();
}

/** The runtime also lists sockets that are closing, and sending to one throws. */
export function isOpen(socket: WebSocket): boolean {
  return socket.readyState === WebSocket.OPEN;
}

/** Sends messages that account for everything up to `seq`. */
export function advance(socket: WebSocket, messages: string[], seq: number): void {
  for (const message of messages) socket.send(message);
  socket.serializeAttachment({ ...subscriptionOf(socket), seq });
}

export function messageJson(message: Message): string {
  return JSON.stringify(message);
}

export async function receivedJson(row: RequestRow): Promise<string> {
  return `{"type":"request.received","request":${await requestJson(row)}}`;
}

export function dismissReaders(sockets: WebSocket[]): void {
  for (const socket of sockets) {
    if (subscriptionOf(socket).role === "reader") socket.close(CLOSE.notAllowed, "The endpoint is now private.");
  }
}

export function dismissAll(sockets: WebSocket[], ending: Ending): void {
  for (const socket of sockets) {
    socket.send(messageJson({ type: `endpoint.${ending}` }));
    socket.close(CLOSE.normal, `The endpoint is ${ending}.`);
  }
}
