import * as z from "zod";
import { TOKEN } from "./headers.ts";
import {
  MAX_IGNORE_PATHS,
  MAX_REQUESTS,
  MAX_RESPOND_TIMEOUT_MS,
  MAX_TRACKED_PATHS,
  MAX_TTL_SECONDS,
} from "./limits.ts";
import { patternSchema } from "./path.ts";
import { responseSettingsSchema } from "./response.ts";
import { signatureChangeSchema, signatureSettingsSchema } from "./signature.ts";
import { nameSchema } from "./text.ts";

export const slugSchema = z
  .string()
  .regex(
    /^[a-z0-9][a-z0-9-]{1,62}[a-z0-9]$/,
    "must be 3 to 64 lower-case letters, digits and hyphens, with no hyphen at either end",
  );

const deduplicateSchema = z.strictObject({
  header: z
    .string()
    .max(100)
    .regex(TOKEN, "must be a header's name")
    .optional()
    .describe("The header that names a delivery. Without it: the provider's delivery id, or else Idempotency-Key."),
});

const settingsSchema = z.strictObject({
  name: nameSchema.nullable(),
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
  retention_days: z.int().min(1).max(3650).describe("Older requests are removed."),
  max_requests: z.int().min(1).max(MAX_REQUESTS).describe("Past this many, the oldest are removed."),
  rate_limit_per_minute: z.int().min(1).nullable().describe("Null is the deployment's own limit, if it has one."),
  storage: z
    .enum(["server", "browser"])
    .describe("browser: the server stores no part of a request, and only relays it."),
  path_prefix: z
    .string()
    .max(200)
    .regex(/^[\w.~%!$&'()*+,;=:@/-]+$/, "must be a path as a URL spells it, such as /orders")
    .nullable()
    .describe("Hooks to any other sub-path are answered 404."),
  ignore_paths: z.array(patternSchema.min(1)).max(MAX_IGNORE_PATHS).describe("Patterns whose changes a diff hides."),
  tracked_paths: z.array(patternSchema).max(MAX_TRACKED_PATHS).describe("Patterns whose history the dashboard shows."),
  signature: signatureChangeSchema.nullable(),
  handshakes: z.boolean().describe("Answer providers' tests of the URL."),
  response: responseSettingsSchema.nullable().describe("What senders are answered. Null for all but the owner."),
  respond_timeout_ms: z
    .int()
    .min(1)
    .max(MAX_RESPOND_TIMEOUT_MS)
    .describe("How long a sender waits for a responder, or for a browser to keep its request."),
  deduplicate: deduplicateSchema.nullable().describe("Mark a request that repeats one of the last 7 days."),
  require_auth: z.boolean().describe("Answer 401 to a hook without the endpoint's key, and do not store it."),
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
    signature: signatureSettingsSchema.nullable(),
    role: z
      .enum(["owner", "reader", "viewer"])
      .describe("The caller's. A reader has the slug of a link endpoint. A viewer changes nothing."),
    account_id: z.string().nullable().describe("Null if it is anonymous."),
    team_id: z.uuid().nullable(),
    can_send: z
      .boolean()
      .describe("It may have destinations, and replay. Where only its storage forbids that, it may have alerts."),
    last_received_at: z.iso.datetime().nullable(),
    stored_bytes: z.int(),
    request_count: z.int(),
    last_seq: z.int().describe("The seq of the last request captured, deleted or not; 0 before the first."),
  })
  .meta({ id: "Endpoint" });

export const changedEndpointSchema = endpointSchema
  .extend({ generated_secret: z.string().optional().describe("Shown once, in answer to signature.generate.") })
  .meta({ id: "ChangedEndpoint" });

export const createdEndpointSchema = changedEndpointSchema
  .extend({ key: z.string().describe("Shown once, and stored hashed.") })
  .meta({ id: "CreatedEndpoint" });

export const ticketSchema = z
  .object({
    ticket: z.string().describe("Pass it to the socket as ?ticket=, in place of the key."),
    expires_at: z.iso.datetime(),
  })
  .meta({ id: "Ticket" });

export type Deduplicate = z.infer<typeof deduplicateSchema>;
export type EndpointChanges = z.infer<typeof endpointChangesSchema>;
export type NewEndpoint = z.infer<typeof newEndpointSchema>;
export type Endpoint = z.infer<typeof endpointSchema>;
export type ChangedEndpoint = z.infer<typeof changedEndpointSchema>;
export type CreatedEndpoint = z.infer<typeof createdEndpointSchema>;
export type Ticket = z.infer<typeof ticketSchema>;
