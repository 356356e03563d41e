import * as z from "zod";
import { HEADERS_META, headersSchema } from "./headers.ts";
import {
  MAX_REPLIES,
  MAX_REPLY_BODY_LENGTH,
  MAX_REPLY_ERROR_LENGTH,
  MAX_REPLY_HEADERS,
  MAX_REPLY_HEADERS_LENGTH,
  MAX_REPLY_TARGET_LENGTH,
} from "./limits.ts";

export const replySummarySchema = z
  .object({
    status: z.int().min(100).max(999).nullable().describe("Null if the app gave no answer."),
    error: z.string().max(MAX_REPLY_ERROR_LENGTH).nullable().describe("Why there was no answer, or no whole one."),
    duration_ms: z.number().nonnegative(),
  })
  .meta({ id: "ReplySummary" });

function fitsLimits(headers: Record<string, string>): boolean {
  const entries = Object.entries(headers);
  return entries.length <= MAX_REPLY_HEADERS && entries.flat().join("").length <= MAX_REPLY_HEADERS_LENGTH;
}

export const newReplySchema = z
  .strictObject({
    target: z.string().max(MAX_REPLY_TARGET_LENGTH).describe("Where the request was sent."),
    ...replySummarySchema.shape,
    headers: headersSchema
      .refine(
        fitsLimits,
        `expected at most ${MAX_REPLY_HEADERS} headers, of ${MAX_REPLY_HEADERS_LENGTH} characters in all`,
      )
      .meta({ ...HEADERS_META, maxProperties: MAX_REPLY_HEADERS }),
    body: z.string().max(MAX_REPLY_BODY_LENGTH),
    body_truncated: z.boolean(),
  })
  .meta({ id: "NewReply" });

export const numberedRepliesSchema = z
  .array(z.strictObject({ seq: z.int().positive(), ...newReplySchema.shape }))
  .max(MAX_REPLIES)
  .meta({ id: "NumberedReplies" });

export const replySchema = z
  .object({ ...newReplySchema.shape, replied_at: z.iso.datetime().max(40) })
  .meta({ id: "Reply" });

export type ReplySummary = z.infer<typeof replySummarySchema>;
export type NewReply = z.infer<typeof newReplySchema>;
export type NumberedReply = z.infer<typeof numberedRepliesSchema>[number];
export type Reply = z.infer<typeof replySchema>;
