import type { RouteConfig } from "@asteasolutions/zod-to-openapi";
import { ingestAnswerSchema, newEventSchema, publishedSchema } from "../../core/wire/event.ts";
import { ingestQuerySchema } from "../../core/wire/query.ts";
import { ENDPOINT, json, operation, slug } from "./operation.ts";

export const PUBLISHING_OPERATIONS: RouteConfig[] = [
  operation("publishEvent", "post", `${ENDPOINT}events/`, "Publish an event", {
    access: "publisher",
    request: { params: slug, body: json(newEventSchema, "It is stored in an envelope, as a request.") },
    responses: {
      200: json(publishedSchema, "The original, for an idempotency key that is known. Nothing is stored."),
      201: json(publishedSchema, "The event is stored."),
    },
  }),
  operation("openIngest", "get", "/ws/endpoints/{slug}/ingest/", "Publish events over a WebSocket", {
    access: "publisher",
    request: { params: slug, query: ingestQuerySchema },
    responses: { 101: json(ingestAnswerSchema, "Each frame sent is a NewEvent, and is answered with one of these.") },
  }),
];
