import * as z from "zod";
import { deliveryCountsSchema } from "./destination.ts";

const windowSchema = z.enum(["1h", "24h", "7d", "30d"]);

export const statsQuerySchema = z.strictObject({ window: windowSchema.default("24h") });

const figuresSchema = z.object({
  requests: z.int().describe("Hooks and events stored. Imports do not count."),
  signature_failures: z.int().describe("Requests whose signature was invalid, stale or missing."),
  too_large: z.int().describe("Senders refused with 413."),
  rate_limited: z.int().describe("Senders refused with 429."),
  attempts_succeeded: z.int(),
  attempts_failed: z.int(),
  latency_p50_ms: z.number().nullable().describe("Of delivery attempts; null if there were none."),
  latency_p95_ms: z.number().nullable(),
});

export const statsSchema = z
  .object({
    window: windowSchema,
    bucket_seconds: z.int(),
    totals: figuresSchema,
    buckets: z.array(figuresSchema.extend({ at: z.iso.datetime() })).describe("Oldest first, the empty ones too."),
    deliveries: deliveryCountsSchema.describe("How many stored deliveries have each status now."),
  })
  .meta({ id: "Stats" });

export type StatsWindow = z.infer<typeof windowSchema>;
export type Figures = z.infer<typeof figuresSchema>;
export type Stats = z.infer<typeof statsSchema>;
