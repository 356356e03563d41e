import * as z from "zod";
import { replySchema, replySummarySchema } from "./reply.ts";
import { driftSchema } from "./shape.ts";

const bodyKindSchema = z.enum(["json", "form", "multipart", "xml", "text", "binary", "empty"]);

const fieldsSchema = z.record(z.string(), z.union([z.string(), z.array(z.string())]));

const subjectSchema = z.object({
  path: z.string().describe("Where the id is in the body."),
  id: z.string().describe("A number is given as its digits."),
});

export const requestSummarySchema = z
  .object({
    id: z.uuid(),
    seq: z.int().describe("Starts at 1 for each endpoint and is never reused."),
    method: z.string(),
    path: z.string().describe("What follows the slug, still encoded."),
    query: z.string().describe("The query string as sent, without the question mark."),
    query_params: fieldsSchema,
    body_kind: bodyKindSchema,
    body_size: z.int().describe("The number of bytes as sent."),
    body_error: z.string().nullable().describe("Why the body could not be read as its headers declared."),
    preview: z.string().describe("The start of the body, on one line."),
    received_at: z.iso.datetime(),
    ip: z.string().nullable(),
    response_status: z.int(),
    provider: z.string().nullable(),
    event_type: z.string().nullable(),
    subject: subjectSchema.nullable().describe("The object that the event is about."),
    drift: z.array(driftSchema).describe("How the body departs from the shape of earlier ones of its event type."),
    signature: z.object({
      status: z.enum(["valid", "stale", "invalid", "missing", "unchecked"]),
      reason: z.string().nullable().describe("Why it is not valid. Null for all but the owner."),
    }),
    rejected: z.boolean().describe("It failed a signature check that it had to pass, so it is not to be forwarded."),
    duplicate_of: z.int().nullable().describe("The seq of the request that it repeats. It is not to be forwarded."),
    handshake: z
      .object({
        provider: z.string(),
        confirm_url: z.string().nullable().describe("For a person to open. The sender chose it."),
      })
      .nullable()
      .describe("Set if it is a provider's test of the URL."),
    reply: replySummarySchema.nullable().describe("The latest answer of an app that it was forwarded to."),
    published: z.boolean().describe("It is an event that the owner published, and came from no sender."),
    imported: z.boolean().describe("It came from an import and not from a sender, so it is not to be forwarded."),
  })
  .meta({ id: "RequestSummary" });

export const requestSchema = requestSummarySchema
  .extend({
    reply: replySchema.nullable(),
    original_id: z.string().nullable().describe("The id that it was imported with."),
    headers: z.record(z.string(), z.string()),
    body: z
      .unknown()
      .describe("The value of JSON with every digit kept, the fields of a form, the text of xml and text; else null."),
    body_base64: z.string().nullable().describe("The sender's exact bytes; null when the body is omitted."),
    body_omitted: z.boolean().describe("True past 64 KB, sent or decompressed: fetch the bytes instead."),
  })
  .meta({ id: "Request" });

export type BodyKind = z.infer<typeof bodyKindSchema>;
export type Fields = z.infer<typeof fieldsSchema>;
export type Subject = z.infer<typeof subjectSchema>;
export type RequestSummary = z.infer<typeof requestSummarySchema>;
export type CapturedRequest = z.infer<typeof requestSchema>;
