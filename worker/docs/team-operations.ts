import type { RouteConfig } from "@asteasolutions/zod-to-openapi";
import * as z from "zod";
import { errorSchema } from "../../core/wire/error.ts";
import {
  createdInvitationSchema,
  invitationSchema,
  invitationTokenSchema,
  memberChangesSchema,
  newInvitationSchema,
  offerSchema,
  teamSchema,
  teamSettingsSchema,
} from "../../core/wire/team.ts";
import { gone, json, operation } from "./operation.ts";

const TEAM = "/api/teams/{id}/";
const MEMBER = `${TEAM}members/{account_id}/`;
const INVITATIONS = "/api/invitations/";

const params = z.object({ id: z.uuid() });
const member = params.extend({ account_id: z.string() });
const lastOwner = { 409: json(errorSchema, "It is the team's only owner.") };
const token = { body: json(invitationTokenSchema, "What follows the # in its link.") };

export const TEAM_OPERATIONS: RouteConfig[] = [
  operation("listTeams", "get", "/api/teams/", "List the caller's teams, oldest first", {
    access: "session",
    responses: { 200: json(z.array(teamSchema), "All of them.") },
  }),
  operation("addTeam", "post", "/api/teams/", "Create a team", {
    access: "session",
    request: { body: json(teamSettingsSchema, "Its name.") },
    responses: { 201: json(teamSchema, "The team, with the caller as its owner.") },
  }),
  operation("renameTeam", "patch", TEAM, "Rename a team", {
    access: "team-owner",
    request: { params, body: json(teamSettingsSchema, "Its name.") },
    responses: { 200: json(teamSchema, "The team as it now is.") },
  }),
  operation("deleteTeam", "delete", TEAM, "Delete a team. Its endpoints stay with their accounts", {
    access: "team-owner",
    request: { params },
    responses: gone,
  }),
  operation("changeMember", "patch", MEMBER, "Change a member's role", {
    access: "team-owner",
    request: { params: member, body: json(memberChangesSchema, "The role.") },
    responses: { 200: json(teamSchema, "The team as it now is."), ...lastOwner },
  }),
  operation("removeMember", "delete", MEMBER, "Remove a member, or leave. Their endpoints leave too", {
    access: "team-owner-or-self",
    request: { params: member },
    responses: { ...gone, ...lastOwner },
  }),
  operation("listInvitations", "get", INVITATIONS, "List the unused invitations that the caller may revoke", {
    access: "session",
    responses: { 200: json(z.array(invitationSchema), "All of them, oldest first.") },
  }),
  operation("invite", "post", INVITATIONS, "Invite someone to a team or to the server", {
    access: "inviter",
    request: { body: json(newInvitationSchema, "The team, if any.") },
    responses: { 201: json(createdInvitationSchema, "The invitation, with its link.") },
  }),
  operation("revokeInvitation", "delete", `${INVITATIONS}{id}/`, "Revoke an invitation", {
    access: "inviter",
    request: { params },
    responses: gone,
  }),
  operation("inspectInvitation", "post", `${INVITATIONS}inspect/`, "Read what an invitation offers", {
    access: "anyone",
    request: token,
    responses: { 200: json(offerSchema, "The offer.") },
  }),
  operation("acceptInvitation", "post", `${INVITATIONS}accept/`, "Accept an invitation with an account", {
    access: "session",
    request: token,
    responses: { 204: { description: "Accepted, and used up." } },
  }),
];
