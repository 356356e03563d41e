import * as z from "zod";
import type { JsonValue } from "../json/value.ts";
import { requestSummarySchema } from "./request.ts";

const historyValueSchema = z.object({
  path: z.string(),
  value: (z.unknown() as z.ZodType<JsonValue>).describe("Every digit is kept. With sha256, the start of its text."),
  sha256: z.string().optional().describe("Only for a value too long to send: the hash of all of it, as JSON."),
});

export const historyPointSchema = requestSummarySchema
  .pick({ seq: true, id: true, received_at: true, event_type: true, subject: true })
  .extend({
    values: z.array(historyValueSchema),
    truncated: z.boolean().describe("There may be more: too many values match, or the body was read only in part."),
  })
  .meta({ id: "HistoryPoint" });

export type HistoryValue = z.infer<typeof historyValueSchema>;
export type HistoryPoint = z.infer<typeof historyPointSchema>;
