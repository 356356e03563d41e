import type { RouteConfig } from "@asteasolutions/zod-to-openapi";
import * as z from "zod";
import {
  changedEndpointSchema,
  createdEndpointSchema,
  endpointChangesSchema,
  endpointSchema,
  newEndpointSchema,
  ticketSchema,
} from "../../core/wire/endpoint.ts";
import { errorSchema } from "../../core/wire/error.ts";
import { historyPointSchema } from "../../core/wire/history.ts";
import { messageSchema } from "../../core/wire/message.ts";
import {
  bodyQuerySchema,
  historyQuerySchema,
  listQuerySchema,
  shapesQuerySchema,
  socketQuerySchema,
  streamHeadersSchema,
  streamQuerySchema,
} from "../../core/wire/query.ts";
import { replayOptionsSchema, replayResultSchema, signedSchema, signInputSchema } from "../../core/wire/replay.ts";
import { newReplySchema, numberedRepliesSchema } from "../../core/wire/reply.ts";
import { requestSchema, requestSummarySchema } from "../../core/wire/request.ts";
import { liveResponseSchema } from "../../core/wire/response.ts";
import { shapeSchema } from "../../core/wire/shape.ts";
import { ACCOUNT_OPERATIONS } from "./account-operations.ts";
import { DELIVERY_OPERATIONS } from "./delivery-operations.ts";
import { MONITOR_OPERATIONS } from "./monitor-operations.ts";
import { bytes, ENDPOINT, gone, json, operation, page, REQUEST, slug, slugAndId } from "./operation.ts";
import { PUBLISHING_OPERATIONS } from "./publishing-operations.ts";
import { TEAM_OPERATIONS } from "./team-operations.ts";
import { TOKEN_OPERATIONS } from "./token-operations.ts";

const healthy = {
  access: "anyone" as const,
  responses: { 200: json(z.object({ status: z.literal("ok") }), "It does.") },
};

export const OPERATIONS: RouteConfig[] = [
  operation("sendHook", "post", "/hooks/{slug}/", "Capture a request, with any method, sub-path, query and body", {
    access: "anyone",
    request: { params: slug, body: { content: { "*/*": bytes } } },
    responses: {
      200: json(z.object({ success: z.literal(true) }), "The request is stored. Settings can change this answer."),
      401: json(
        errorSchema,
        "It is stored, and rejected for its signature. Or it lacks the key that require_auth asks for, and is not stored.",
      ),
    },
  }),
  operation("checkHealth", "get", "/healthz", "Check that the process answers", healthy),
  operation("checkReadiness", "get", "/readyz", "Check that the database answers and is migrated", healthy),
  operation("createEndpoint", "post", "/api/endpoints/", "Create an endpoint", {
    access: "creator",
    request: { body: json(newEndpointSchema, "Its settings.") },
    responses: { 201: json(createdEndpointSchema, "The endpoint, with its key.") },
  }),
  operation("listEndpoints", "get", "/api/endpoints/", "List the caller's endpoints", {
    access: "own",
    responses: {
      200: json(z.array(endpointSchema), "Those of the key, the account and its teams. Empty for a stranger."),
    },
  }),
  operation("getEndpoint", "get", ENDPOINT, "Read an endpoint", {
    access: "viewer",
    request: { params: slug },
    responses: { 200: json(endpointSchema, "The endpoint.") },
  }),
  operation("changeEndpoint", "patch", ENDPOINT, "Change an endpoint's settings", {
    access: "owner",
    request: { params: slug, body: json(endpointChangesSchema, "The settings to change.") },
    responses: { 200: json(changedEndpointSchema, "The endpoint as it now is.") },
  }),
  operation("deleteEndpoint", "delete", ENDPOINT, "Delete an endpoint and its requests", {
    access: "holder",
    request: { params: slug },
    responses: gone,
  }),
  operation("createTicket", "post", `${ENDPOINT}tickets/`, "Get a ticket for the socket or the stream", {
    access: "viewer",
    request: { params: slug },
    responses: { 201: json(ticketSchema, "Good for a minute.") },
  }),
  operation("listRequests", "get", `${ENDPOINT}requests/`, "List requests", {
    access: "viewer",
    request: { params: slug, query: listQuerySchema },
    responses: page(z.union([requestSchema, requestSummarySchema])),
  }),
  operation("importRequest", "post", `${ENDPOINT}requests/`, "Import a request", {
    access: "owner",
    request: {
      params: slug,
      body: {
        description: "An ImportHead on one line, a line feed, and then the bytes of the request's body.",
        content: { "application/octet-stream": bytes },
      },
    },
    responses: {
      201: json(requestSummarySchema, "The request, with a new id and seq."),
      409: json(errorSchema, "The endpoint already holds it."),
    },
  }),
  operation("clearRequests", "delete", `${ENDPOINT}requests/`, "Delete every request", {
    access: "reader",
    request: { params: slug },
    responses: gone,
  }),
  operation("getRequest", "get", REQUEST, "Read a request", {
    access: "viewer",
    request: { params: slugAndId },
    responses: { 200: json(requestSchema, "The request.") },
  }),
  operation("deleteRequest", "delete", REQUEST, "Delete a request", {
    access: "reader",
    request: { params: slugAndId },
    responses: gone,
  }),
  operation("getBody", "get", `${REQUEST}body`, "Download a request's body", {
    access: "viewer",
    request: { params: slugAndId, query: bodyQuerySchema },
    responses: { 200: { description: "The sender's bytes.", content: { "application/octet-stream": bytes } } },
  }),
  operation("recordReply", "put", `${REQUEST}reply/`, "Record an app's reply to a forwarded request", {
    access: "reader",
    request: { params: slugAndId, body: json(newReplySchema, "It replaces any earlier one.") },
    responses: { 204: { description: "Recorded." } },
  }),
  operation("recordReplies", "put", `${ENDPOINT}replies/`, "Record several replies at once", {
    access: "reader",
    request: { params: slug, body: json(numberedRepliesSchema, "One whose request is gone is passed over.") },
    responses: { 204: { description: "Recorded." } },
  }),
  operation("respond", "put", `${REQUEST}response/`, "Answer a sender that waits for a responder", {
    access: "owner",
    request: { params: slugAndId, body: json(liveResponseSchema, "What the sender gets.") },
    responses: { 204: { description: "Passed on." }, 409: json(errorSchema, "The sender has had its answer.") },
  }),
  operation("declineToRespond", "delete", `${REQUEST}response/`, "Let a waiting sender have the configured response", {
    access: "owner",
    request: { params: slugAndId },
    responses: { 204: { description: "Nobody waits for this request any more." } },
  }),
  operation("replay", "post", `${REQUEST}replay/`, "Send a request again, to any URL", {
    access: "owner",
    request: { params: slugAndId, body: json(replayOptionsSchema, "The target, and any edits.") },
    responses: { 200: json(replayResultSchema, "What the target answered.") },
  }),
  operation("sign", "post", `${ENDPOINT}sign/`, "Sign a request with the endpoint's secret", {
    access: "owner",
    request: { params: slug, body: json(signInputSchema, "A request, or the seq of a stored one.") },
    responses: { 200: json(signedSchema, "The request as its provider would send it now.") },
  }),
  operation("getHistory", "get", `${ENDPOINT}history/`, "List a path's values in each request, newest first", {
    access: "viewer",
    request: { params: slug, query: historyQuerySchema },
    responses: page(historyPointSchema),
  }),
  operation("listShapes", "get", `${ENDPOINT}shapes/`, "List the shape of each event type, or export one", {
    access: "viewer",
    request: { params: slug, query: shapesQuerySchema },
    responses: {
      200: {
        description: "The shapes, the most recently seen first. With format, a JSON Schema or a TypeScript module.",
        content: {
          "application/json": { schema: z.union([z.array(shapeSchema), z.record(z.string(), z.unknown())]) },
          "text/plain": { schema: z.string() },
        },
      },
    },
  }),
  operation("forgetShapes", "delete", `${ENDPOINT}shapes/`, "Forget the shapes, and learn anew from the next request", {
    access: "reader",
    request: { params: slug },
    responses: gone,
  }),
  operation("openSocket", "get", "/ws/endpoints/{slug}/", "Follow an endpoint over a WebSocket", {
    access: "viewer",
    request: { params: slug, query: socketQuerySchema },
    responses: { 101: json(messageSchema, "Each text frame is one of these messages.") },
  }),
  operation("openStream", "get", `${ENDPOINT}stream/`, "Follow an endpoint as server-sent events", {
    access: "viewer",
    request: { params: slug, query: streamQuerySchema, headers: streamHeadersSchema },
    responses: {
      200: {
        description: "Each event's data is a message of the socket.",
        content: { "text/event-stream": { schema: z.string() } },
      },
    },
  }),
  ...ACCOUNT_OPERATIONS,
  ...TEAM_OPERATIONS,
  ...TOKEN_OPERATIONS,
  ...PUBLISHING_OPERATIONS,
  ...DELIVERY_OPERATIONS,
  ...MONITOR_OPERATIONS,
  operation("getAsyncApi", "get", "/api/asyncapi.json", "Read the description of the socket and the stream", {
    access: "anyone",
    responses: { 200: { description: "An AsyncAPI 3.1 document." } },
  }),
  operation("getOpenApi", "get", "/api/openapi.json", "Read this document", {
    access: "anyone",
    responses: { 200: { description: "An OpenAPI 3.1 document." } },
  }),
];
