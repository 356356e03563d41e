import * as z from "zod";
import { accountSchema } from "./account.ts";

export const deploymentSchema = z
  .object({
    mode: z.enum(["local", "hosted"]),
    sign_up: z.enum(["invitation", "open"]),
    anonymous: z.boolean().describe("An endpoint can be created without an account."),
    sends_email: z.boolean().describe("A link to reset a password can be sent."),
    needs_admin: z.boolean().describe("There is no admin yet, so the link with SETUP_TOKEN makes one."),
    ceilings: z
      .object({
        retention_days: z.int(),
        max_requests: z.int(),
        rate_limit_per_minute: z.int().nullable(),
        stored_bytes: z.int().nullable(),
      })
      .describe("The most that an endpoint may have. Null is no limit."),
    account: accountSchema.nullable().describe("Whoever is asking."),
  })
  .meta({ id: "Deployment" });

export type Deployment = z.infer<typeof deploymentSchema>;
