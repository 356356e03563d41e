import type { RouteConfig } from "@asteasolutions/zod-to-openapi";
import * as z from "zod";
import {
  accountDeletionSchema,
  accountSchema,
  adminChangesSchema,
  passwordChangeSchema,
  profileSchema,
  resetRequestSchema,
  resetSchema,
  signInSchema,
  signUpSchema,
} from "../../core/wire/account.ts";
import { deploymentSchema } from "../../core/wire/deployment.ts";
import { ticketSchema } from "../../core/wire/endpoint.ts";
import { errorSchema } from "../../core/wire/error.ts";
import { messageSchema } from "../../core/wire/message.ts";
import { ingestQuerySchema } from "../../core/wire/query.ts";
import { json, operation } from "./operation.ts";

const params = z.object({ id: z.string() });
const lastAdmin = { 409: json(errorSchema, "It is the only active admin.") };

export const ACCOUNT_OPERATIONS: RouteConfig[] = [
  operation("getDeployment", "get", "/api/deployment/", "Read what this server offers, and who is asking", {
    access: "own",
    responses: { 200: json(deploymentSchema, "The server's rules.") },
  }),
  operation("signUp", "post", "/api/auth/sign-up/", "Create an account", {
    access: "anyone",
    request: { body: json(signUpSchema, "It needs an invitation, unless sign-up is open.") },
    responses: { 204: { description: "Now sign in. Where sign-up is open, a taken address gets this answer too." } },
  }),
  operation("signIn", "post", "/api/auth/sign-in/", "Sign in", {
    access: "anyone",
    request: { body: json(signInSchema, "The address and the password.") },
    responses: { 200: json(accountSchema, "The account. The session is in a cookie.") },
  }),
  operation("signOut", "post", "/api/auth/sign-out/", "End the caller's session", {
    access: "anyone",
    responses: { 204: { description: "There is no session now." } },
  }),
  operation("requestReset", "post", "/api/auth/request-reset/", "Ask for a link to reset a password", {
    access: "anyone",
    request: { body: json(resetRequestSchema, "The address.") },
    responses: { 204: { description: "If the address has an account, a link is sent." } },
  }),
  operation("reset", "post", "/api/auth/reset/", "Reset a password", {
    access: "anyone",
    request: { body: json(resetSchema, "The link's token, and the new password.") },
    responses: { 204: { description: "Changed. Every session has ended." } },
  }),
  operation("getAccount", "get", "/api/account/", "Read the caller's account", {
    access: "account",
    responses: { 200: json(accountSchema, "The account.") },
  }),
  operation("changeProfile", "patch", "/api/account/", "Change the name or the e-mail address", {
    access: "session",
    request: { body: json(profileSchema, "What to change.") },
    responses: { 200: json(accountSchema, "The account as it now is.") },
  }),
  operation("deleteAccount", "delete", "/api/account/", "Delete the account, with its endpoints", {
    access: "session",
    request: { body: json(accountDeletionSchema, "Its password.") },
    responses: { 204: { description: "Deleted." }, ...lastAdmin },
  }),
  operation("changePassword", "post", "/api/account/password/", "Change the password", {
    access: "session",
    request: { body: json(passwordChangeSchema, "The old one and the new.") },
    responses: { 204: { description: "Changed. Every other session has ended." } },
  }),
  operation("createAccountTicket", "post", "/api/account/tickets/", "Get a ticket for the account's socket", {
    access: "listener",
    responses: { 201: json(ticketSchema, "Good for a minute.") },
  }),
  operation("openAccountSocket", "get", "/ws/account/", "Follow all of the account's endpoints over a WebSocket", {
    access: "listener",
    request: { query: ingestQuerySchema },
    responses: { 101: json(messageSchema, "Each text frame is one of these messages, with the slug as `endpoint`.") },
  }),
  operation("listAccounts", "get", "/api/accounts/", "List every account, oldest first", {
    access: "admin",
    responses: { 200: json(z.array(accountSchema), "All of them.") },
  }),
  operation("changeAccount", "patch", "/api/accounts/{id}/", "Deactivate an account, or make it an admin", {
    access: "admin",
    request: { params, body: json(adminChangesSchema, "What to change.") },
    responses: { 200: json(accountSchema, "The account as it now is."), ...lastAdmin },
  }),
  operation("createResetLink", "post", "/api/accounts/{id}/reset-link/", "Make a link to reset a password", {
    access: "admin",
    request: { params },
    responses: { 201: json(z.object({ url: z.url() }), "It works once, within an hour.") },
  }),
];
