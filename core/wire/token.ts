import * as z from "zod";
import { secretSchema } from "./account.ts";
import { slugSchema } from "./endpoint.ts";
import { nameSchema } from "./text.ts";

const scopeSchema = z
  .enum(["read", "write", "publish"])
  .describe("read changes nothing. write does all that an endpoint's key can. publish only sends events.");

export const newTokenSchema = z
  .strictObject({
    name: nameSchema.min(1),
    scope: scopeSchema,
    endpoint: slugSchema.nullable().optional().describe("Confines it to this endpoint."),
    expires_in_days: z.int().min(1).max(3650).nullable().optional(),
  })
  .meta({ id: "NewToken" });

export const tokenSchema = z
  .object({
    id: z.uuid(),
    name: z.string(),
    scope: scopeSchema,
    endpoint: z.string().nullable(),
    created_at: z.iso.datetime(),
    expires_at: z.iso.datetime().nullable(),
    last_used_at: z.iso.datetime().nullable().describe("To within an hour."),
  })
  .meta({ id: "Token" });

export const createdTokenSchema = tokenSchema
  .extend({ token: z.string().describe("Shown once, and stored hashed.") })
  .meta({ id: "CreatedToken" });

export const newPairingSchema = z
  .strictObject({ name: nameSchema.min(1).describe("What the token will be called."), scope: scopeSchema })
  .meta({ id: "NewPairing" });

export const pairingSchema = z
  .object({
    device_code: z.string(),
    user_code: z.string(),
    url: z.url().describe("/device, where a person signs in and types the user code."),
    expires_at: z.iso.datetime(),
    interval_seconds: z.number(),
  })
  .meta({ id: "Pairing" });

export const pairingClaimSchema = z.strictObject({ device_code: secretSchema }).meta({ id: "PairingClaim" });

export const pairingDecisionSchema = z.strictObject({ approved: z.boolean() }).meta({ id: "PairingDecision" });

export const newLinkSchema = z.strictObject({ name: nameSchema.nullable().optional() }).meta({ id: "NewLink" });

export const linkSchema = z
  .object({ id: z.uuid(), name: z.string().nullable(), created_at: z.iso.datetime() })
  .meta({ id: "Link" });

export const createdLinkSchema = linkSchema
  .extend({
    url: z.url().describe("/{slug}#link=TOKEN. Shown once."),
    token: z.string().describe("Sent as a key is. It reads the endpoint's requests, and changes nothing."),
  })
  .meta({ id: "CreatedLink" });

export const claimSchema = z.strictObject({ key: secretSchema }).meta({ id: "Claim" });

export const teamChoiceSchema = z.strictObject({ team_id: z.uuid().nullable() }).meta({ id: "TeamChoice" });

export type Scope = z.infer<typeof scopeSchema>;
export type NewToken = z.infer<typeof newTokenSchema>;
export type Token = z.infer<typeof tokenSchema>;
export type CreatedToken = z.infer<typeof createdTokenSchema>;
export type NewPairing = z.infer<typeof newPairingSchema>;
export type Pairing = z.infer<typeof pairingSchema>;
export type Link = z.infer<typeof linkSchema>;
export type CreatedLink = z.infer<typeof createdLinkSchema>;
