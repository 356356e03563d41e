import * as z from "zod";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "./limits.ts";
import { patternSchema } from "./path.ts";

/** Decimal digits alone: coercion would also take "", "0x10" and "1e3". */
function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `expected a whole number from ${min} to ${max}`;
  const fromDigits = (text: unknown) => (/^\d+$/.test(String(text)) ? Number(text) : text);
  return z.preprocess(fromDigits, z.int({ error, abort: true }).min(min, error).max(max, error));
}

export const seqSchema = wholeNumber(0, Number.MAX_SAFE_INTEGER).optional();

export const pageQuerySchema = z.strictObject({
  limit: wholeNumber(1, MAX_PAGE_SIZE).default(DEFAULT_PAGE_SIZE),
  before: seqSchema.describe("Only those with a lower seq."),
});

const rangeSchema = pageQuerySchema.extend({
  after: seqSchema.describe("Only requests with a higher seq."),
  event_type: z.string().optional().describe("Only requests of this event type; if empty, those with none."),
  subject: z.string().min(1).optional().describe("Only requests whose subject has this id."),
});

export const listQuerySchema = rangeSchema.extend({
  order: z.enum(["newest", "oldest"]).default("newest").describe("Which come first."),
  view: z
    .enum(["full", "bytes", "summary"])
    .default("full")
    .describe("With bytes, body is null. summary leaves out the headers and the body."),
  q: z.string().optional().describe("Only requests that hold this text, in any letter case."),
  filter: z.string().optional().describe("Only requests that pass this filter, given as JSON."),
});

export const historyQuerySchema = rangeSchema.extend({
  path: patternSchema.describe("A path into the body, which may hold wildcards."),
});

export const shapesQuerySchema = z.strictObject({
  event_type: z.string().optional().describe("Only this event type's shape; if empty, that of requests with none."),
  format: z.enum(["json-schema", "typescript"]).optional().describe("Export the shape that event_type names."),
});

export const bodyQuerySchema = z.strictObject({
  decoded: z.enum(["true", "false"]).default("false").describe("Undo Content-Encoding."),
});

export const streamQuerySchema = z.strictObject({
  after: seqSchema.describe("Send every request after this seq first. Without it, only new requests are sent."),
  ticket: z.string().optional().describe("Stands in for the key, which a browser cannot send here."),
});

export const socketQuerySchema = streamQuerySchema.extend({
  keep: z
    .enum(["true", "false"])
    .optional()
    .describe("Owner only. It confirms each relayed request once it has kept it."),
  respond: z.enum(["true", "false"]).optional().describe("Owner only. While it is open, senders wait for a response."),
});

export const ingestQuerySchema = streamQuerySchema.pick({ ticket: true });

export const streamHeadersSchema = z.object({
  "Last-Event-ID": seqSchema.describe("Takes the place of after. An EventSource sends it when it reconnects."),
});

export type RangeQuery = z.infer<typeof rangeSchema> & Partial<Pick<ListQuery, "order">>;
export type ListQuery = z.infer<typeof listQuerySchema>;

export type SocketQuery = z.infer<typeof socketQuerySchema>;
