import * as z from "zod";
import { ingestAnswerSchema, newEventSchema } from "../../core/wire/event.ts";
import { PING } from "../../core/wire/heartbeat.ts";
import { messageSchema, subscribeAnswerSchema, subscribeSchema } from "../../core/wire/message.ts";
import { ingestQuerySchema, socketQuerySchema, streamQuerySchema } from "../../core/wire/query.ts";
import { version } from "../../package.json";
import type { AccessRule } from "./access.ts";
import { jsonSchema } from "./json-schema.ts";

const ref = (path: string) => ({ $ref: `#/${path}` });

export function asyncApiDocument(origin: string): object {
  const { host, protocol } = new URL(origin);
  const schemas = {};
  const describe = (schema: z.ZodType & { shape: { type: { value: string } } }) => ({
    name: schema.shape.type.value,
    summary: schema.description,
    payload: jsonSchema(schema, schemas),
  });
  const sent = messageSchema.options.map(describe);
  const answers = ingestAnswerSchema.options.map(describe);
  const event = { name: "event", summary: "An event to publish.", payload: jsonSchema(newEventSchema, schemas) };
  const ping = {
    name: "ping",
    summary: `Send exactly ${PING} to check the link.`,
    payload: jsonSchema(z.object({ type: z.literal("ping") }), schemas),
  };
  const onSocket = sent.map(({ name }) => name);
  const onStream = onSocket.filter((name) => name !== "pong");
  const onIngest = [
    ...answers.map(({ name }) => name),
    ...onSocket.filter((name) => /^(?:endpoint\.|pong)/.test(name)),
  ];
  const subscribing = [subscribeSchema, subscribeAnswerSchema.options[0]].map(describe);
  const onAccount = [...onSocket.filter((name) => name !== "gap"), "subscribed", "error"];
  const opening = (query: z.ZodType) => ({ method: "GET", query: jsonSchema(query, schemas) });

  const channel = (server: string, address: string, names: string[], access: AccessRule) => ({
    address,
    "x-access": access,
    servers: [ref(`servers/${server}`)],
    parameters: address.includes("{slug}") ? { slug: { description: "The endpoint's slug." } } : undefined,
    messages: Object.fromEntries(names.map((name) => [name, ref(`components/messages/${name}`)])),
  });
  const operation = (action: string, channelName: string, names: string[]) => ({
    action,
    channel: ref(`channels/${channelName}`),
    messages: names.map((name) => ref(`channels/${channelName}/messages/${name}`)),
  });

  return {
    asyncapi: "3.1.0",
    info: {
      title: "hookdiff",
      version,
      description:
        "An endpoint's requests, in order and each once. A private endpoint needs a credential, or a ticket; the OpenAPI document explains each x-access. Ignore types that you do not know.",
    },
    defaultContentType: "application/json",
    servers: {
      websocket: { host, protocol: protocol.replace("http", "ws").slice(0, -1) },
      http: { host, protocol: protocol.slice(0, -1) },
    },
    channels: {
      socket: {
        ...channel("websocket", "/ws/endpoints/{slug}/", [...onSocket, "ping"], "viewer"),
        description: "Each text frame is a message.",
        bindings: { ws: opening(socketQuerySchema) },
      },
      ingest: {
        ...channel("websocket", "/ws/endpoints/{slug}/ingest/", [...onIngest, "event", "ping"], "publisher"),
        description: "Each event is answered by an ack or an error, in the order sent.",
        bindings: { ws: opening(ingestQuerySchema) },
      },
      account: {
        ...channel("websocket", "/ws/account/", [...onAccount, "subscribe", "ping"], "listener"),
        description: "The messages of all the account's endpoints, live only. Each also has `endpoint`, the slug.",
        bindings: { ws: opening(ingestQuerySchema) },
      },
      stream: {
        ...channel("http", "/api/endpoints/{slug}/stream/", onStream, "viewer"),
        description: "Server-sent events, with a message as the data and a seq as the id. Last-Event-ID resumes.",
      },
    },
    operations: {
      sendToSocket: operation("send", "socket", onSocket),
      receivePing: operation("receive", "socket", ["ping"]),
      receiveEvent: operation("receive", "ingest", ["event", "ping"]),
      answerEvent: operation("send", "ingest", onIngest),
      sendToAccount: operation("send", "account", onAccount),
      receiveSubscription: operation("receive", "account", ["subscribe", "ping"]),
      sendToStream: { ...operation("send", "stream", onStream), bindings: { http: opening(streamQuerySchema) } },
    },
    components: {
      messages: Object.fromEntries(
        [...sent, ...answers, ...subscribing, event, ping].map((message) => [message.name, message]),
      ),
      schemas,
    },
  };
}
