import { type Accessor, createSignal, onCleanup } from "solid-js";
import { ApiError } from "../../core/client/api-error.ts";
import { openLiveStream } from "../../core/client/live-stream.ts";
import type { Message } from "../../core/wire/message.ts";
import { listen } from "../ui/listen.ts";
import type { OpenEndpoint } from "./open-endpoint.ts";

const ENDS: Partial<Record<Message["type"], ApiError>> = {
  "endpoint.deleted": new ApiError(404, { error: "The endpoint was deleted.", code: "endpoint_not_found" }),
  "endpoint.expired": new ApiError(410, { error: "The endpoint has expired.", code: "endpoint_expired" }),
};

/** Keeps the endpoint's socket open. The accessor tells whether it is. */
export function createConnection(
  { client, keeper, news, isOwner }: OpenEndpoint,
  onRefused: (error: ApiError) => void,
): Accessor<boolean> {
  const [connected, setConnected] = createSignal(false);
  let socket: WebSocket;
  const confirm = (id: string) =>
    socket.readyState === WebSocket.OPEN && socket.send(JSON.stringify({ type: "kept", id }));
  const stream = openLiveStream({
    async connect() {
      socket = new WebSocket(await client.socketUrl({ keep: keeper && isOwner() }));
      return socket;
    },
    onMessage(message) {
      const end = ENDS[message.type];
      if (end) onRefused(end);
      else if (keeper) keeper.receive(message, confirm);
      else news.hear(message);
    },
    onStatus(status) {
      // Messages sent while the socket was down are not repeated.
      if (setConnected(status.state === "open")) news.hear();
      if (status.state === "refused") onRefused(status.error);
    },
  });
  listen(window, "online", stream.nudge);
  listen(document, "visibilitychange", stream.nudge);
  onCleanup(stream.close);
  return connected;
}
