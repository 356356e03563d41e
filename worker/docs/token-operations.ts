import type { RouteConfig } from "@asteasolutions/zod-to-openapi";
import * as z from "zod";
import { endpointSchema } from "../../core/wire/endpoint.ts";
import { errorSchema } from "../../core/wire/error.ts";
import {
  claimSchema,
  createdLinkSchema,
  createdTokenSchema,
  linkSchema,
  newLinkSchema,
  newPairingSchema,
  newTokenSchema,
  pairingClaimSchema,
  pairingDecisionSchema,
  pairingSchema,
  teamChoiceSchema,
  tokenSchema,
} from "../../core/wire/token.ts";
import { ENDPOINT, gone, json, operation, slug } from "./operation.ts";

const PAIRING = "/api/pairings/{user_code}/";
const userCode = z.object({ user_code: z.string() });

export const TOKEN_OPERATIONS: RouteConfig[] = [
  operation("listTokens", "get", "/api/tokens/", "List the account's API tokens, newest first", {
    access: "session",
    responses: { 200: json(z.array(tokenSchema), "All of them.") },
  }),
  operation("addToken", "post", "/api/tokens/", "Create an API token", {
    access: "session",
    request: { body: json(newTokenSchema, "Its name and its bounds.") },
    responses: { 201: json(createdTokenSchema, "The token, shown this once.") },
  }),
  operation("revokeToken", "delete", "/api/tokens/{id}/", "Revoke an API token", {
    access: "token-holder",
    request: { params: z.object({ id: z.uuid() }) },
    responses: gone,
  }),
  operation("startPairing", "post", "/api/pairings/", "Start to pair a device", {
    access: "anyone",
    request: { body: json(newPairingSchema, "The token that it asks for.") },
    responses: { 201: json(pairingSchema, "A code to show, and one to keep.") },
  }),
  operation("claimPairing", "post", "/api/pairings/claim/", "Collect a paired device's token", {
    access: "anyone",
    request: { body: json(pairingClaimSchema, "The code that was kept.") },
    responses: {
      201: json(createdTokenSchema, "The token, given this once."),
      409: json(errorSchema, "Nobody has decided yet. Ask again."),
    },
  }),
  operation("getPairing", "get", PAIRING, "Read what a device asks for", {
    access: "session",
    request: { params: userCode },
    responses: { 200: json(newPairingSchema, "The token that it would get.") },
  }),
  operation("decidePairing", "put", PAIRING, "Approve or refuse a device", {
    access: "session",
    request: { params: userCode, body: json(pairingDecisionSchema, "The decision.") },
    responses: { 204: { description: "Decided." } },
  }),
  operation("claimEndpoint", "post", `${ENDPOINT}claim/`, "Add an anonymous endpoint to the account", {
    access: "claimant",
    request: { params: slug, body: json(claimSchema, "Its key, which goes on working.") },
    responses: { 200: json(endpointSchema, "The endpoint."), 409: json(errorSchema, "Another account has it.") },
  }),
  operation("setTeam", "put", `${ENDPOINT}team/`, "Share an endpoint with a team, or with none", {
    access: "owning-session",
    request: { params: slug, body: json(teamChoiceSchema, "One of the caller's teams, or null.") },
    responses: { 200: json(endpointSchema, "The endpoint as it now is.") },
  }),
  operation("rotateKey", "post", `${ENDPOINT}key/`, "Replace an endpoint's key", {
    access: "holder",
    request: { params: slug },
    responses: { 201: json(z.object({ key: z.string() }), "The new key, shown this once.") },
  }),
  operation("listLinks", "get", `${ENDPOINT}links/`, "List read-only links, oldest first", {
    access: "owner",
    request: { params: slug },
    responses: { 200: json(z.array(linkSchema), "All of them.") },
  }),
  operation("addLink", "post", `${ENDPOINT}links/`, "Create a read-only link", {
    access: "owner",
    request: { params: slug, body: json(newLinkSchema, "Whom it is for.") },
    responses: { 201: json(createdLinkSchema, "The link, shown this once.") },
  }),
  operation("revokeLink", "delete", `${ENDPOINT}links/{id}/`, "Revoke a read-only link", {
    access: "owner",
    request: { params: slug.extend({ id: z.uuid() }) },
    responses: gone,
  }),
];
