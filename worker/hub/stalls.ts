import { CLOSE, subscriptionOf } from "./sockets.ts";

/** What a socket has yet to write is held in the hub's memory, which all its sockets share. */
const MAX_UNWRITTEN_BYTES = 4 * 1024 * 1024;
export const MAX_STALL_MS = 30_000;

/** Such a socket is sent no request. It keeps its cursor, and is caught up from D1 once it reads again. */
export function isStalled(socket: WebSocket): boolean {
  return socket.bufferedAmount > MAX_UNWRITTEN_BYTES;
}

/** Looking at a stalled socket keeps the hub awake, so one that stays so is closed. */
export function watchStall(socket: WebSocket, now: number): void {
  const subscription = subscriptionOf(socket);
  if (subscription.stalledAt === undefined) socket.serializeAttachment({ ...subscription, stalledAt: now });
  else if (now - subscription.stalledAt > MAX_STALL_MS)
    socket.close(CLOSE.tryAgain, "Too far behind. Reconnect to resume.");
}
