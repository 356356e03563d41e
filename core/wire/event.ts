import * as z from "zod";
import { errorSchema } from "./error.ts";
import { nameSchema } from "./text.ts";

/** Cloudflare may refuse a socket message of 1 MiB, and the route takes the same events as the socket. */
export const MAX_EVENT_BYTES = 512 * 1024;

/** What the ingest sockets of one endpoint may have sent and not yet had answered. */
export const MAX_UNANSWERED_EVENTS = 1000;
export const MAX_UNANSWERED_BYTES = 8 * 1024 * 1024;

export const newEventSchema = z
  .strictObject({
    event_type: nameSchema.regex(/\S/, "must not be blank"),
    data: z
      .unknown()
      .refine((data) => data !== undefined, "expected a JSON value")
      .describe("Any JSON value. Every digit is kept."),
    idempotency_key: z
      .string()
      .min(1)
      .max(255)
      .optional()
      .describe("For 7 days, an event with the same key is not stored again."),
  })
  .meta({ id: "NewEvent" });

export const publishedSchema = z
  .object({
    id: z.uuid().describe("Of the event, and of the request that holds it."),
    seq: z.int(),
    event_type: z.string(),
    created_at: z.iso.datetime(),
    duplicate: z.boolean().describe("The idempotency key was known, and this is the original."),
  })
  .meta({ id: "Published" });

export const ingestAnswerSchema = z.discriminatedUnion("type", [
  z
    .object({
      type: z.literal("ack"),
      id: z.uuid(),
      seq: z.int(),
      duplicate: z.literal(true).optional().describe("The idempotency key was known, and this is the original."),
    })
    .describe("The event is stored."),
  z.object({ type: z.literal("error"), ...errorSchema.shape }).describe("The event was refused."),
]);

export type IngestAnswer = z.infer<typeof ingestAnswerSchema>;
export type NewEvent = z.infer<typeof newEventSchema>;
export type Published = z.infer<typeof publishedSchema>;
