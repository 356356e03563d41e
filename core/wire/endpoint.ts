import { z } from "zod";
import { MAX_IGNORE_PATHS, MAX_TRACKED_PATHS, MAX_TTL_SECONDS } from "./limits.ts";
import { patternSchema } from "./path.ts";

export const slugSchema = z
  .string()
  .regex(
    /^[a-z0-9][a-z0-9-]{1,62}[a-z0-9]$/,
    "must be 3 to 64 lower-case letters, digits and hyphens, with no hyphen at either end",
  );

const settingsSchema = z.strictObject({
  name: z
    .string()
    .max(100)
    .refine((name) => !/[\p{Cc}\p{Cs}]/u.test(name), "must hold no control characters")
    .nullable(),
  visibility: z
    .enum(["link", "private"])
    .describe("link: the slug is enough to read and delete requests. private: that needs the key."),
  json_only: z.boolean().describe("Answer 400 to any request whose body is not JSON."),
  ttl_seconds: z
    .int()
    .min(1)
    .max(MAX_TTL_SECONDS)
    .nullable()
    .describe("The endpoint expires this long after it is set, and its requests are removed."),
  ignore_paths: z.array(patternSchema.min(1)).max(MAX_IGNORE_PATHS).describe("Patterns whose changes a diff hides."),
  tracked_paths: z.array(patternSchema).max(MAX_TRACKED_PATHS).describe("Patterns whose history the dashboard shows."),
});

export const endpointChangesSchema = settingsSchema.partial().meta({ id: "EndpointChanges" });

export const newEndpointSchema = settingsSchema.extend({ slug: slugSchema }).partial().meta({ id: "NewEndpoint" });

export const endpointSchema = z
  .object({
    id: z.uuid(),
    slug: slugSchema,
    url: z.url().describe("The hook URL. It ends in a slash."),
    created_at: z.iso.datetime(),
    expires_at: z.iso.datetime().nullable(),
    ...settingsSchema.shape,
    request_count: z.int(),
    last_seq: z.int().describe("The seq of the last request captured, deleted or not; 0 before the first."),
  })
  .meta({ id: "Endpoint" });

export const createdEndpointSchema = endpointSchema
  .extend({ key: z.string().describe("Shown once, and stored hashed.") })
  .meta({ id: "CreatedEndpoint" });

export const ticketSchema = z
  .object({
    ticket: z.string().describe("Pass it to the socket as ?ticket=, in place of the key."),
    expires_at: z.iso.datetime(),
  })
  .meta({ id: "Ticket" });

export type EndpointChanges = z.infer<typeof endpointChangesSchema>;
export type NewEndpoint = z.infer<typeof newEndpointSchema>;
export type Endpoint = z.infer<typeof endpointSchema>;
export type CreatedEndpoint = z.infer<typeof createdEndpointSchema>;
export type Ticket = z.infer<typeof ticketSchema>;
