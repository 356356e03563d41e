import * as z from "zod";
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from "./account-limits.ts";
import { nameSchema } from "./text.ts";

const emailSchema = z.email().max(254);
const newPasswordSchema = z.string().min(MIN_PASSWORD_LENGTH).max(MAX_PASSWORD_LENGTH);
const passwordSchema = z.string().max(MAX_PASSWORD_LENGTH);
export const secretSchema = z.string().min(1).max(500);

export const accountSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    email: z.string(),
    is_admin: z.boolean(),
    active: z.boolean(),
    created_at: z.iso.datetime(),
  })
  .meta({ id: "Account" });

export const signUpSchema = z
  .strictObject({
    name: nameSchema.min(1),
    email: emailSchema,
    password: newPasswordSchema,
    invitation: secretSchema.optional().describe("The token of an invitation, or of the first admin's link."),
  })
  .meta({ id: "SignUp" });

export const signInSchema = z.strictObject({ email: emailSchema, password: passwordSchema }).meta({ id: "SignIn" });

export const resetRequestSchema = z.strictObject({ email: emailSchema }).meta({ id: "ResetRequest" });

export const resetSchema = z.strictObject({ token: secretSchema, password: newPasswordSchema }).meta({ id: "Reset" });

export const profileSchema = z
  .strictObject({
    name: nameSchema.min(1),
    email: emailSchema,
    password: passwordSchema.describe("Needed to change the e-mail address."),
  })
  .partial()
  .meta({ id: "Profile" });

export const passwordChangeSchema = z
  .strictObject({ password: passwordSchema, new_password: newPasswordSchema })
  .meta({ id: "PasswordChange" });

export const accountDeletionSchema = z.strictObject({ password: passwordSchema }).meta({ id: "AccountDeletion" });

export const adminChangesSchema = z
  .strictObject({ active: z.boolean(), is_admin: z.boolean() })
  .partial()
  .meta({ id: "AdminChanges" });

export type Account = z.infer<typeof accountSchema>;
export type SignUp = z.infer<typeof signUpSchema>;
export type SignIn = z.infer<typeof signInSchema>;
export type Reset = z.infer<typeof resetSchema>;
export type Profile = z.infer<typeof profileSchema>;
export type PasswordChange = z.infer<typeof passwordChangeSchema>;
export type AdminChanges = z.infer<typeof adminChangesSchema>;
