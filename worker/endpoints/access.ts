import { accountCredential, bearerKey, shownBy, tokenInvalid } from "../accounts/caller.ts";
import { type Credential, keyOf, speaksForAccount } from "../accounts/credentials.ts";
import { database } from "../db/database.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { RouteContext } from "../env.ts";
import { forbidden, Refusal } from "../http/refusal.ts";
import { hashKey, isSameSecret, looksLike } from "./keys.ts";
import { type Grant, grantsOf, meets, type Role, roleOf, type Standing } from "./standing.ts";
import { findEndpoint } from "./store.ts";
import { provesTicket } from "./tickets.ts";

export type { Role };

export interface Access {
  endpoint: EndpointRow;
  role: Role;
  /** Those that meet the route's need, the best first. */
  grants: [Grant, ...Grant[]];
}

const LACKING: Record<Standing, string> = {
  viewer: "You have no access to this endpoint's requests.",
  reader: "You may not change this endpoint's requests.",
  observer: "This needs the endpoint's key, its account, a member of its team or a token of theirs that reads.",
  publisher: "You may not publish to this endpoint.",
  owner: "This needs the endpoint's key, its account, a member of its team or a token of theirs that writes.",
  holder: "This needs the endpoint's key, or the account that owns it.",
};

/** 401 says that another credential could help where this one is unknown. 403 is for one that is known. */
function refusalOf(endpoint: EndpointRow, needed: Standing, proved: Credential[], bearer = "", ticket = ""): Refusal {
  const known = proved.filter((each) => speaksForAccount(each) || each.endpoint_id === endpoint.id);
  if (bearer && !known.some(({ hash }) => hash === hashKey(bearer))) {
    if (looksLike("token", bearer)) return tokenInvalid();
    return new Refusal(401, "key_invalid", "This is not the endpoint's key, nor a link to it that still works.");
  }
  if (known.length > 0) {
    return forbidden(endpoint.suspended ? "The account that owns this endpoint is deactivated." : LACKING[needed]);
  }
  if (ticket) return new Refusal(401, "ticket_invalid", "This ticket has expired, or what it stood for was revoked.");
  return new Refusal(401, "key_required", "This needs the endpoint's key, sent as `Authorization: Bearer KEY`.");
}

/** Finds the route's endpoint, and refuses a caller who is less than `needed`. Only live routes pass a ticket. */
export async function authorize(c: RouteContext, needed: Standing, ticket?: string): Promise<Access> {
  const [endpoint, { shown, named }] = await Promise.all([
    findEndpoint(database(c.env), c.req.param("slug") as string),
    shownBy(c, ticket),
  ]);
  const [bearer, key] = [bearerKey(c), keyOf(endpoint)];
  if (bearer && isSameSecret(hashKey(bearer), key.hash)) shown.push(key);
  const proved = [key, ...named].filter(
    (each) => shown.includes(each) || provesTicket(c.env, each, endpoint.id, ticket),
  );
  const [best, ...rest] = grantsOf(endpoint, proved).filter(({ standing }) => meets(standing, needed));
  if (best) return { endpoint, role: roleOf(best.standing), grants: [best, ...rest] };
  throw refusalOf(endpoint, needed, proved, bearer, ticket);
}

/** The account that a new endpoint is to belong to. A token that cannot create one must not get an anonymous one. */
export async function creatorOf(c: RouteContext): Promise<string | null> {
  const credential = await accountCredential(c);
  if (credential?.scope === "write" && credential.endpoint_id === null) return credential.account_id;
  if (credential) throw forbidden("This needs a token that may write to every endpoint.");
  if (looksLike("token", bearerKey(c) ?? "")) throw tokenInvalid();
  return null;
}
