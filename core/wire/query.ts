import { z } from "zod";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "./limits.ts";

/** Decimal digits alone: coercion would also take "", "0x10" and "1e3". */
function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `expected a whole number from ${min} to ${max}`;
  const fromDigits = (text: unknown) => (/^\d+$/.test(String(text)) ? Number(text) : text);
  return z.preprocess(fromDigits, z.int({ error, abort: true }).min(min, error).max(max, error));
}

const seqSchema = wholeNumber(0, Number.MAX_SAFE_INTEGER).optional();

export const listQuerySchema = z.strictObject({
  limit: wholeNumber(1, MAX_PAGE_SIZE).default(DEFAULT_PAGE_SIZE),
  before: seqSchema.describe("Only requests with a lower seq."),
  after: seqSchema.describe("Only requests with a higher seq."),
  view: z.enum(["full", "summary"]).default("full").describe("summary leaves out the headers and the body."),
});

export const bodyQuerySchema = z.strictObject({
  decoded: z.enum(["true", "false"]).default("false").describe("Undo Content-Encoding."),
});

export const socketQuerySchema = z.strictObject({
  after: seqSchema.describe("Send every request after this seq first. Without it, only new requests are sent."),
  ticket: z.string().optional().describe("Stands in for the key, which a browser cannot send to a socket."),
});

export type ListQuery = z.infer<typeof listQuerySchema>;
