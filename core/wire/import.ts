import * as z from "zod";
import { HEADERS_META, headersSchema, methodSchema, TOKEN } from "./headers.ts";
import { MAX_IMPORTED_HEAD_BYTES } from "./limits.ts";
import { replySchema } from "./reply.ts";

const NOT_IN_TARGET = /[\0\t\n\r ]|\p{Cs}/u;

function canBeSent(headers: Record<string, string>): boolean {
  return Object.entries(headers).every(
    ([name, value]) => TOKEN.test(name) && name === name.toLowerCase() && !/[\0\n\r]/.test(value),
  );
}

export const timeSchema = z.iso.datetime({ offset: true, error: "expected a time such as 2026-01-31T09:30:00.000Z" });

const targetSchema = z.string().refine((text) => !NOT_IN_TARGET.test(text), "must hold no space or line break");

/** Fields that it does not name are ignored, so a request as the API gives it will do. */
export const importHeadSchema = z
  .object({
    id: z
      .string()
      .regex(/^[!-~]{1,100}$/, "must be 1 to 100 ASCII characters, with no space")
      .describe("An endpoint takes each id once."),
    received_at: timeSchema.refine((time) => !/^(?:0000|9999)/.test(time), "is out of range"),
    method: methodSchema,
    path: targetSchema.regex(/^(?:\/[^?]*)?$/, "must be empty or start with a slash, and hold no question mark"),
    query: targetSchema,
    headers: headersSchema
      .refine(canBeSent, "expected lower-case header names, and values with no line break")
      .meta(HEADERS_META),
    ip: z.string().nullable().default(null),
    response_status: z.int().min(0).max(999).default(200),
    rejected: z.boolean().optional(),
    reply: replySchema.nullable().default(null),
  })
  .refine(
    ({ path, query, headers, ip }) =>
      new TextEncoder().encode(JSON.stringify([path, query, headers, ip])).length <= MAX_IMPORTED_HEAD_BYTES,
    { path: ["headers"], error: `together with the path and query, expected at most ${MAX_IMPORTED_HEAD_BYTES} bytes` },
  );

export type ImportHead = z.infer<typeof importHeadSchema>;
