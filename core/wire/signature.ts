import { z } from "zod";
import { SIGNING_PROVIDERS } from "../signatures/names.ts";

const headerName = z
  .string()
  .regex(/^[\w!#$%&'*+.^`|~-]{1,100}$/, "must be a header's name")
  .toLowerCase();

/** How an endpoint's requests are signed, apart from the secret. */
export const schemeSettingsSchema = z.strictObject({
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

export type SchemeSettings = z.infer<typeof schemeSettingsSchema>;
