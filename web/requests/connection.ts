import { type Accessor, createSignal, onCleanup } from "solid-js";
import { ApiError } from "../../core/client/api-error.ts";
import type { EndpointClient } from "../../core/client/client.ts";
import { openLiveStream } from "../../core/client/live-stream.ts";
import type { Message } from "../../core/wire/message.ts";
import { listen } from "../ui/listen.ts";

interface ConnectionEvents {
  /** Messages sent while the socket was down are not repeated. */
  onOpen(): void;
  onMessage(message: Message): void;
  onRefused(error: ApiError): void;
}

const ENDS: Partial<Record<Message["type"], ApiError>> = {
  "endpoint.deleted": new ApiError(404, { error: "The endpoint was deleted.", code: "endpoint_not_found" }),
  "endpoint.expired": new ApiError(410, { error: "The endpoint has expired.", code: "endpoint_expired" }),
};

/** Keeps the endpoint's socket open. The accessor tells whether it is. */
export function createConnection(client: EndpointClient, events: ConnectionEvents): Accessor<boolean> {
  const [connected, setConnected] = createSignal(false);
  const stream = openLiveStream({
    connect: async () => new WebSocket(await client.socketUrl()),
    onMessage(message) {
      const end = ENDS[message.type];
      if (end) events.onRefused(end);
      else events.onMessage(message);
    },
    onStatus(status) {
      if (setConnected(status.state === "open")) events.onOpen();
      if (status.state === "refused") events.onRefused(status.error);
    },
  });
  listen(window, "online", stream.nudge);
  listen(document, "visibilitychange", stream.nudge);
  onCleanup(stream.close);
  return connected;
}
