import * as z from "zod";
import { pageQuerySchema } from "./query.ts";

const statusSchema = z.enum(["open", "resolved"]);

export const incidentSchema = z
  .object({
    id: z.uuid(),
    seq: z.int().describe("Its place among the endpoint's incidents."),
    kind: z.enum(["retries_exhausted", "breaker_open", "failure_rate"]),
    destination_id: z.uuid(),
    title: z.string(),
    severity: z.enum(["warning", "critical"]),
    status: statusSchema,
    count: z.int().describe("How many times it has happened while open."),
    opened_at: z.iso.datetime(),
    last_seen_at: z.iso.datetime(),
    resolved_at: z.iso.datetime().nullable(),
    timeline: z
      .array(
        z.object({
          at: z.iso.datetime(),
          type: z.enum(["opened", "repeated", "escalated", "recovered", "resolved"]),
          message: z.string(),
        }),
      )
      .describe("Oldest first. A long one keeps its start and its end."),
  })
  .meta({ id: "Incident" });

export const incidentsQuerySchema = pageQuerySchema.extend({ status: statusSchema.optional() });

export type Incident = z.infer<typeof incidentSchema>;
export type IncidentsQuery = z.infer<typeof incidentsQuerySchema>;
