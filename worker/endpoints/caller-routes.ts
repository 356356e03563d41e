import { database } from "../db/database.ts";
import type { RouteContext } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { authorize, bearerKey } from "./access.ts";
import { presentEndpoint } from "./present.ts";
import { endpointsOfKey } from "./store.ts";
import { issueTicket } from "./tickets.ts";

export async function list(c: RouteContext): Promise<Response> {
  const key = bearerKey(c);
  if (!key) return c.json([]);
  const owned = await endpointsOfKey(database(c.env), key);
  if (owned.length === 0) throw new Refusal(401, "key_invalid", "No endpoint has this key.");
  return c.json(owned.map((endpoint) => presentEndpoint(c, endpoint, "owner")));
}

export async function createTicket(c: RouteContext): Promise<Response> {
  const { endpoint, role } = await authorize(c, "reader");
  return c.json(issueTicket(endpoint, role, Date.now()), 201);
}
