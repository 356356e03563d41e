import * as z from "zod";
import { headerChangesSchema, headersSchema, methodSchema, sendableHeadersSchema } from "./headers.ts";
import { urlSchema } from "./text.ts";

export const replayOptionsSchema = z
  .strictObject({
    url: urlSchema.describe("Used as it is: the request's own path and query are not added."),
    method: methodSchema.optional(),
    headers: headerChangesSchema.optional().describe("Merged into the request's own. Null removes one."),
    body: z.string().optional().describe("Sent as UTF-8 in place of the stored bytes."),
    resign: z.boolean().optional().describe("Sign afresh with the endpoint's secret."),
  })
  .meta({ id: "ReplayOptions" });

export const replayResultSchema = z
  .object({
    status: z.int(),
    headers: headersSchema,
    body: z.string(),
    body_truncated: z.boolean().describe("The body was too long, too slow or broken off."),
    duration_ms: z.number(),
  })
  .meta({ id: "ReplayResult" });

export const signInputSchema = z
  .strictObject({
    url: urlSchema.describe("Where the app believes that it is called."),
    request: z.int().min(1).optional().describe("The seq of a stored request, which gives the method and the body."),
    method: methodSchema.optional().describe("The default is POST."),
    headers: sendableHeadersSchema.optional().describe("All of them. With request, they replace the stored ones."),
    body_base64: z.base64().optional(),
  })
  .refine(({ request, method, body_base64 }) => request === undefined || (method ?? body_base64) === undefined, {
    path: ["request"],
    error: "cannot be given along with method or body_base64",
  })
  .meta({ id: "SignInput" });

export const signedSchema = z
  .object({
    url: z.string(),
    headers: headersSchema.describe("All of them, with lower-case names."),
    body_base64: z.string().nullable().describe("Null if signing left the body as it was."),
  })
  .meta({ id: "Signed" });

export type ReplayOptions = z.infer<typeof replayOptionsSchema>;
export type ReplayResult = z.infer<typeof replayResultSchema>;
export type SignInput = z.infer<typeof signInputSchema>;
export type Signed = z.infer<typeof signedSchema>;
