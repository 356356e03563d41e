import { z } from "zod";

export const newEventSchema = z
  .strictObject({
    event_type: z.string().min(1).max(100),
    data: z.unknown().describe("Any JSON value. Every digit is kept."),
    idempotency_key: z.string().min(1).max(255).optional(),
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

export type NewEvent = z.infer<typeof newEventSchema>;
export type Published = z.infer<typeof publishedSchema>;
