import * as z from "zod";
import { MAX_PAGE_SIZE } from "./limits.ts";
import { pageQuerySchema, seqSchema } from "./query.ts";

const deliveryStatusSchema = z.enum(["queued", "sending", "retrying", "delivered", "dead"]);

const attemptSchema = z.object({
  at: z.iso.datetime(),
  status: z.int().nullable().describe("The target's HTTP status; null if it gave none."),
  error: z.string().nullable().describe("Why there is no status."),
  duration_ms: z.number(),
  body: z.string().describe("The start of the reply."),
  by_hand: z.boolean(),
});

export const deliverySchema = z
  .object({
    id: z.uuid().describe("Sent with every attempt."),
    seq: z.int().describe("Its place among the endpoint's deliveries."),
    destination_id: z.uuid(),
    request_id: z.uuid(),
    request_seq: z.int(),
    event_type: z.string().nullable(),
    status: deliveryStatusSchema,
    created_at: z.iso.datetime(),
    next_attempt_at: z.iso.datetime().nullable().describe("Set while it is retrying."),
    attempt_count: z.int(),
    attempts: z.array(attemptSchema).describe("Oldest first. A list or a message holds the latest ten."),
  })
  .meta({ id: "Delivery" });

export const deliveriesQuerySchema = pageQuerySchema.extend({
  status: deliveryStatusSchema.optional(),
  destination_id: z.uuid().optional(),
  request_seq: seqSchema,
});

export const bulkRetrySchema = z
  .strictObject({ destination_id: z.uuid(), ids: z.array(z.uuid()).max(MAX_PAGE_SIZE) })
  .partial()
  .describe("Narrows which dead deliveries are tried again. With neither, all are.")
  .meta({ id: "BulkRetry" });

export const retriedSchema = z.object({ retried: z.int() }).meta({ id: "Retried" });

export type DeliveryStatus = z.infer<typeof deliveryStatusSchema>;
export type Attempt = z.infer<typeof attemptSchema>;
export type Delivery = z.infer<typeof deliverySchema>;
export type DeliveriesQuery = z.infer<typeof deliveriesQuerySchema>;
export type BulkRetry = z.infer<typeof bulkRetrySchema>;
export type Retried = z.infer<typeof retriedSchema>;
