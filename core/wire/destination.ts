import * as z from "zod";
import { filterSchema } from "./filter.ts";
import { headerChangesSchema, methodSchema } from "./headers.ts";
import {
  MAX_DELIVERY_TIMEOUT_SECONDS,
  MAX_OVERLAP_SECONDS,
  MAX_RETRIES,
  MAX_RETRY_DELAY_SECONDS,
  MAX_TRANSFORM_LENGTH,
} from "./limits.ts";
import { nameSchema, urlSchema } from "./text.ts";

const transformSchema = z.string().min(1).max(MAX_TRANSFORM_LENGTH);

const settingsSchema = z.strictObject({
  name: nameSchema.nullable(),
  url: urlSchema,
  append_path: z.boolean().describe("Add the request's sub-path and query to the URL. The default is true."),
  method: methodSchema.nullable().describe("Null keeps the request's own."),
  headers: headerChangesSchema.describe("Write-only. Merged into those already set, and null removes one."),
  filter: filterSchema.nullable().describe("Only requests that pass it are delivered."),
  transform: transformSchema.nullable().describe("A JSONata expression, whose result is sent in place of the body."),
  ordered: z.boolean().describe("A delivery waits until every earlier one is delivered or dead."),
  paused: z.boolean().describe("Deliveries queue up, and none is sent."),
  signing: z.enum(["hookdiff", "standard-webhooks"]),
  timeout_seconds: z.number().min(0.1).max(MAX_DELIVERY_TIMEOUT_SECONDS),
  retry_delays_seconds: z.array(z.number().min(0).max(MAX_RETRY_DELAY_SECONDS)).max(MAX_RETRIES),
});

export const destinationChangesSchema = settingsSchema.partial().meta({ id: "DestinationChanges" });

export const newDestinationSchema = settingsSchema.partial().required({ url: true }).meta({ id: "NewDestination" });

export const deliveryCountsSchema = z.object({
  queued: z.int(),
  sending: z.int(),
  retrying: z.int(),
  delivered: z.int(),
  dead: z.int(),
});

export const destinationSchema = z
  .object({
    id: z.uuid(),
    created_at: z.iso.datetime(),
    ...settingsSchema.omit({ headers: true }).shape,
    header_names: z.array(z.string()),
    breaker: z.object({
      state: z.enum(["closed", "open", "probing"]),
      failures: z.int().describe("Failed attempts in a row."),
      probe_at: z.iso.datetime().nullable(),
    }),
    deliveries: deliveryCountsSchema.describe("How many of its stored deliveries have each status."),
  })
  .meta({ id: "Destination" });

export const destinationWithSecretSchema = destinationSchema
  .extend({ secret: z.string().describe("Signs its deliveries. Shown once.") })
  .meta({ id: "DestinationWithSecret" });

export const rotationSchema = z
  .strictObject({
    overlap_seconds: z.int().min(0).max(MAX_OVERLAP_SECONDS).describe("The old secret signs too, for this long."),
  })
  .partial()
  .meta({ id: "Rotation" });

export const previewInputSchema = z.strictObject({ transform: transformSchema }).meta({ id: "PreviewInput" });

export const previewSchema = z
  .object({ body: z.string().describe("The JSON text that a destination with this transform would be sent.") })
  .meta({ id: "Preview" });

export type DestinationChanges = z.infer<typeof destinationChangesSchema>;
export type NewDestination = z.infer<typeof newDestinationSchema>;
export type DeliveryCounts = z.infer<typeof deliveryCountsSchema>;
export type Destination = z.infer<typeof destinationSchema>;
export type DestinationWithSecret = z.infer<typeof destinationWithSecretSchema>;
export type Rotation = z.infer<typeof rotationSchema>;
export type Preview = z.infer<typeof previewSchema>;
