import { createHmac } from "node:crypto";
import type { Ticket } from "../../core/wire/endpoint.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { Role } from "./access.ts";
import { isSameSecret } from "./keys.ts";

const TICKET_LIFE_MS = 60_000;

/** Signed with the key's hash: nothing is stored, and a ticket dies with the key. */
function sign({ id, key_hash }: EndpointRow, role: Role, expiresAt: number): string {
  const claim = `${role}.${expiresAt}`;
  return `${claim}.${createHmac("sha256", key_hash).update(`ticket.${id}.${claim}`).digest("base64url")}`;
}

export function issueTicket(endpoint: EndpointRow, role: Role, now: number): Ticket {
  const expiresAt = now + TICKET_LIFE_MS;
  return { ticket: sign(endpoint, role, expiresAt), expires_at: new Date(expiresAt).toISOString() };
}

export function isOwnersTicket(endpoint: EndpointRow, ticket: string, now: number): boolean {
  const expiresAt = Number(ticket.split(".")[1]);
  return now < expiresAt && isSameSecret(ticket, sign(endpoint, "owner", expiresAt));
}
