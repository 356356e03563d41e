import {
  CHANNELS,
  type Channel,
  type Message,
  type SubscribeAnswer,
  subscribeSchema,
} from "../../core/wire/message.ts";
import { type Versions, versionFor } from "../hub/sockets.ts";
import type { AccountCredential } from "./credentials.ts";

/** Kept in the socket's attachment. */
export interface Listening {
  credential: Omit<AccountCredential, "team_ids">;
  channels: readonly Channel[];
}

/** Null for what every socket hears. */
const CHANNEL_OF: Record<Message["type"], Channel | null> = {
  "request.received": "requests",
  "request.replied": "requests",
  "request.responded": "requests",
  "request.deleted": "requests",
  "requests.removed": "requests",
  "requests.cleared": "requests",
  "requests.rechecked": "requests",
  gap: "requests",
  "delivery.updated": "deliveries",
  "destinations.updated": "deliveries",
  "incident.updated": "incidents",
  "alert.updated": "incidents",
  "endpoint.updated": null,
  "endpoint.deleted": null,
  "endpoint.expired": null,
  pong: null,
};

const MAX_MESSAGE_LENGTH = 1000;

const NOT_TAKEN: SubscribeAnswer = {
  type: "error",
  code: "invalid_message",
  error: `This socket takes {"type":"subscribe","channels":[…]}, with any of ${CHANNELS.join(", ")}.`,
};

export function listeningOf(socket: WebSocket): Listening {
  return socket.deserializeAttachment();
}

/** Sends a message of an endpoint's socket, with the endpoint's slug added, to those that may and want to hear it. */
export function passOn(
  sockets: WebSocket[],
  endpoint: { id: string; slug: string },
  type: Message["type"],
  versions: Versions,
): void {
  const channel = CHANNEL_OF[type];
  for (const socket of sockets) {
    const { credential, channels } = listeningOf(socket);
    if ((credential.endpoint_id ?? endpoint.id) !== endpoint.id || (channel && !channels.includes(channel))) continue;
    const json = versionFor(credential.scope === "write" ? "owner" : "viewer", versions);
    socket.send(`{"endpoint":${JSON.stringify(endpoint.slug)},${json.slice(1)}`);
  }
}

function channelsIn(message: string | ArrayBuffer): Channel[] | undefined {
  if (typeof message !== "string" || message.length > MAX_MESSAGE_LENGTH) return undefined;
  try {
    return subscribeSchema.parse(JSON.parse(message)).channels;
  } catch {
    return undefined;
  }
}

export function subscribe(socket: WebSocket, message: string | ArrayBuffer): void {
  const channels = channelsIn(message);
  if (channels) socket.serializeAttachment({ ...listeningOf(socket), channels });
  socket.send(JSON.stringify(channels ? ({ type: "subscribed", channels } satisfies SubscribeAnswer) : NOT_TAKEN));
}
