import { CHANNELS } from "../../core/wire/message.ts";
import { ingestQuerySchema } from "../../core/wire/query.ts";
import { issueTicket } from "../endpoints/tickets.ts";
import type { RouteContext } from "../env.ts";
import { readQuery } from "../http/input.ts";
import { forbidden } from "../http/refusal.ts";
import { requireUpgrade } from "../hub/routes.ts";
import { retrying } from "../retry.ts";
import type { Listening } from "./account-sockets.ts";
import { ACCOUNT_SOCKET, requireAccount } from "./caller.ts";
import type { AccountCredential } from "./credentials.ts";

async function requireListener(c: RouteContext, ticket?: string): Promise<AccountCredential> {
  const credential = await requireAccount(c, ticket);
  if (credential.scope === "publish") throw forbidden("This token only publishes.");
  return credential;
}

export async function createTicket(c: RouteContext): Promise<Response> {
  return c.json(issueTicket(c.env, await requireListener(c), ACCOUNT_SOCKET, Date.now()), 201);
}

export async function openSocket(c: RouteContext): Promise<Response> {
  const { team_ids: _, ...credential } = await requireListener(c, readQuery(c, ingestQuerySchema).ticket);
  requireUpgrade(c);
  const listening = JSON.stringify({ credential, channels: CHANNELS } satisfies Listening);
  const headers = { upgrade: "websocket", listening };
  return retrying(() => c.env.ACCOUNT_HUBS.getByName(credential.account_id).fetch("https://hub/", { headers }));
}
