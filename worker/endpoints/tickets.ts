import { createHmac } from "node:crypto";
import type { Ticket } from "../../core/wire/endpoint.ts";
import type { Credential } from "../accounts/credentials.ts";
import type { Env } from "../env.ts";
import { iso } from "../time.ts";
import { isSameSecret } from "./keys.ts";

const TICKET_LIFE_MS = 60_000;

type Signer = Pick<Credential, "id" | "hash">;

/** For a caller who needed no credential, and will need none at the socket. */
export const NO_CREDENTIAL: Signer = { id: "none", hash: "" };

/** Signed with the credential's hash: nothing is stored, and a ticket dies with what it stands in for. */
function sign(env: Env, { id, hash }: Signer, subject: string, expiresAt: number): string {
  const claim = `${id}.${expiresAt}`;
  const hmac = createHmac("sha256", `${hash}.${env.DEPLOYMENT_KEY}`).update(`ticket.${subject}.${claim}`);
  return `${claim}.${hmac.digest("base64url")}`;
}

/** `subject` is what it opens: an endpoint's id, or the account's socket. */
export function issueTicket(env: Env, credential: Signer, subject: string, now: number): Ticket {
  const expiresAt = now + TICKET_LIFE_MS;
  return { ticket: sign(env, credential, subject, expiresAt), expires_at: iso(expiresAt) };
}

export function credentialIdOf(ticket: string): string {
  return ticket.split(".")[0] as string;
}

export function provesTicket(env: Env, credential: Signer, subject: string, ticket = ""): boolean {
  const expiresAt = Number(ticket.split(".")[1]);
  return Date.now() < expiresAt && isSameSecret(ticket, sign(env, credential, subject, expiresAt));
}
