import * as z from "zod";
import { isAllowedHeader } from "../responses/guard.ts";
import { checkTemplate } from "../responses/template.ts";
import { filterSchema } from "./filter.ts";
import { HEADERS_META, sendableHeadersSchema } from "./headers.ts";
import {
  MAX_RESPONSE_BODY_LENGTH,
  MAX_RESPONSE_DELAY_MS,
  MAX_RESPONSE_HEADERS,
  MAX_RESPONSE_HEADERS_LENGTH,
  MAX_RESPONSE_RULES,
} from "./limits.ts";
import { readableBy } from "./text.ts";

const statusSchema = z.int().min(200).max(599);

const boundedHeadersSchema = sendableHeadersSchema
  .refine(
    (headers) =>
      Object.keys(headers).length <= MAX_RESPONSE_HEADERS &&
      Object.entries(headers).flat().join("").length <= MAX_RESPONSE_HEADERS_LENGTH,
    `expected at most ${MAX_RESPONSE_HEADERS} headers, of ${MAX_RESPONSE_HEADERS_LENGTH} characters in all`,
  )
  .meta(HEADERS_META);

const answerSchema = z.strictObject({
  status: statusSchema,
  headers: boundedHeadersSchema
    .superRefine((headers, context) => {
      const refused = Object.keys(headers).filter((name) => !isAllowedHeader(name));
      if (refused.length > 0) context.addIssue(`a response may not set ${refused.join(" or ")}`);
    })
    .meta(HEADERS_META),
  body: z
    .string()
    .max(MAX_RESPONSE_BODY_LENGTH, { abort: true })
    .superRefine(readableBy(checkTemplate))
    .describe("{{path}} stands for a value of the request, named as in a filter."),
  delay_ms: z.int().min(0).max(MAX_RESPONSE_DELAY_MS),
});

const ruleSchema = answerSchema.partial().extend({ filter: filterSchema });

export const responseSettingsSchema = answerSchema
  .extend({
    fail_first: z.int().min(0).max(1_000_000).describe("This many hooks fail, counted from when this is saved."),
    fail_status: z.int().min(300).max(599).describe("The default is 500."),
    rules: z.array(ruleSchema).max(MAX_RESPONSE_RULES).describe("The first that matches replaces the fields it names."),
  })
  .partial();

export const liveResponseSchema = z
  .strictObject({ status: statusSchema, headers: boundedHeadersSchema, body_base64: z.base64() })
  .meta({ id: "LiveResponse" });

export type ResponseSettings = z.infer<typeof responseSettingsSchema>;

/** What a sender is answered. */
export interface HookResponse {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array;
}
