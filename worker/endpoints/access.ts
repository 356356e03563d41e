import { database } from "../db/database.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { RouteContext } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { bearerOf, hashKey, isSameSecret } from "./keys.ts";
import { findEndpoint } from "./store.ts";
import { isOwnersTicket } from "./tickets.ts";

/** An owner holds the key. A reader knows only the slug of a `link` endpoint, and may read and delete its requests. */
export type Role = "owner" | "reader";

export interface Access {
  endpoint: EndpointRow;
  role: Role;
}

export function bearerKey(c: RouteContext): string | undefined {
  return bearerOf(c.req.header("authorization"));
}

/** Finds the route's endpoint, and refuses a caller who is less than `needed`. Only live routes pass a ticket. */
export async function authorize(c: RouteContext, needed: Role | "holder", ticket?: string): Promise<Access> {
  const endpoint = await findEndpoint(database(c.env), c.req.param("slug") as string);
  const key = bearerKey(c);
  if (key && isSameSecret(hashKey(key), endpoint.key_hash)) return { endpoint, role: "owner" };
  if (ticket && isOwnersTicket(endpoint, ticket, Date.now())) return { endpoint, role: "owner" };
  if (needed === "reader" && endpoint.visibility === "link") return { endpoint, role: "reader" };

  if (key) throw new Refusal(401, "key_invalid", "This is not the endpoint's key.");
  if (ticket) throw new Refusal(401, "ticket_invalid", "This ticket has expired, or was not issued for this key.");
  throw new Refusal(401, "key_required", "This needs the endpoint's key, sent as `Authorization: Bearer KEY`.");
}

/** The account that a new endpoint is to belong to. */
export async function creatorOf(_c: RouteContext): Promise<string | null> {
  return null;
}
