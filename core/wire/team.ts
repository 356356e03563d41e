import * as z from "zod";
import { secretSchema } from "./account.ts";
import { nameSchema } from "./text.ts";

const roleSchema = z.enum(["owner", "member"]);

export const teamSchema = z
  .object({
    id: z.uuid(),
    name: z.string(),
    created_at: z.iso.datetime(),
    role: roleSchema.describe("The caller's. An owner renames and deletes the team, and manages its members."),
    members: z.array(z.object({ id: z.string(), name: z.string(), email: z.string(), role: roleSchema })),
  })
  .meta({ id: "Team" });

export const teamSettingsSchema = z.strictObject({ name: nameSchema.min(1) }).meta({ id: "TeamSettings" });

export const memberChangesSchema = z.strictObject({ role: roleSchema }).meta({ id: "MemberChanges" });

export const newInvitationSchema = z
  .strictObject({ team_id: z.uuid().optional().describe("Without it, an admin invites someone to sign up.") })
  .meta({ id: "NewInvitation" });

export const invitationSchema = z
  .object({ id: z.uuid(), team_id: z.uuid().nullable(), created_at: z.iso.datetime(), expires_at: z.iso.datetime() })
  .meta({ id: "Invitation" });

export const createdInvitationSchema = invitationSchema
  .extend({ url: z.url().describe("/invite#TOKEN. It is shown once, and works once.") })
  .meta({ id: "CreatedInvitation" });

export const invitationTokenSchema = z.strictObject({ token: secretSchema }).meta({ id: "InvitationToken" });

export const offerSchema = z
  .object({ team_name: z.string().nullable(), allows_sign_up: z.boolean(), makes_admin: z.boolean() })
  .meta({ id: "Offer" });

export type Team = z.infer<typeof teamSchema>;
export type MemberChanges = z.infer<typeof memberChangesSchema>;
export type NewInvitation = z.infer<typeof newInvitationSchema>;
export type Invitation = z.infer<typeof invitationSchema>;
export type CreatedInvitation = z.infer<typeof createdInvitationSchema>;
export type Offer = z.infer<typeof offerSchema>;
