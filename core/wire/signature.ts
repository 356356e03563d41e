import * as z from "zod";
import { SIGNING_PROVIDERS } from "../signatures/names.ts";
import { MAX_OVERLAP_SECONDS } from "./limits.ts";

const headerName = z
  .string()
  .regex(/^[\w!#$%&'*+.^`|~-]{1,100}$/, "must be a header's name")
  .toLowerCase();

/** How an endpoint's requests are signed, apart from the secret. */
const schemeSettingsSchema = z.strictObject({
  provider: z.enum(SIGNING_PROVIDERS),
  url: z
    .url({ protocol: /^https?$/ })
    .max(2048)
    .optional()
    .describe("The hook URL as the provider knows it, for schemes that sign it."),
  tolerance_seconds: z.int().min(0).optional().describe("Replaces the provider's limit on age. 0 turns it off."),
  header: headerName.optional().describe("generic only. The default is x-webhook-signature."),
  algorithm: z.enum(["sha1", "sha256", "sha512"]).optional().describe("generic only. The default is sha256."),
  encoding: z.enum(["hex", "base64"]).optional().describe("generic only. The default is hex."),
  prefix: z
    .string()
    .regex(/^[ -~]{0,50}$/, "must be at most 50 ASCII characters")
    .optional()
    .describe("generic only. What stands before the signature, such as sha256=."),
  timestamp_header: headerName.optional().describe("generic only. With it, `{timestamp}.{body}` is what is signed."),
});

const onInvalidSchema = z.enum(["flag", "reject"]).describe("reject answers 401 to whatever is not valid.");

export const signatureChangeSchema = schemeSettingsSchema
  .extend({
    secret: z
      .string()
      .min(1)
      .max(4096)
      .refine((secret) => !/\p{Cs}/u.test(secret), "must be well-formed text")
      .optional()
      .describe("Write-only, and kept exactly as given. Without it, the stored one stays."),
    generate: z.literal(true).optional().describe("Make a secret, which the answer shows once as generated_secret."),
    overlap_seconds: z.int().min(0).max(MAX_OVERLAP_SECONDS).optional().describe("The old secret works this long."),
    on_invalid: onInvalidSchema.optional(),
  })
  .refine(({ secret, generate }) => !(secret && generate), {
    path: ["generate"],
    error: "cannot be given along with a secret",
  });

export const signatureSettingsSchema = schemeSettingsSchema.extend({
  on_invalid: onInvalidSchema,
  previous_secret_expires_at: z.iso.datetime().nullable().describe("Until then, the old secret works too."),
});

export type SchemeSettings = z.infer<typeof schemeSettingsSchema>;
export type SignatureChange = z.infer<typeof signatureChangeSchema>;
export type SignatureSettings = z.infer<typeof signatureSettingsSchema>;
