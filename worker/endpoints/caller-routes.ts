import { accountCredential, bearerKey, tokenInvalid } from "../accounts/caller.ts";
import { keyOf } from "../accounts/credentials.ts";
import { endpointsOfAccount } from "../accounts/reach.ts";
import { database } from "../db/database.ts";
import type { RouteContext } from "../env.ts";
import { forbidden, Refusal } from "../http/refusal.ts";
import { authorize } from "./access.ts";
import { looksLike } from "./keys.ts";
import { presentEndpoint } from "./present.ts";
import { grantsOf, roleOf } from "./standing.ts";
import { endpointsOfKey } from "./store.ts";
import { issueTicket, NO_CREDENTIAL } from "./tickets.ts";

export async function list(c: RouteContext): Promise<Response> {
  const bearer = bearerKey(c);
  const credential = await accountCredential(c);
  if (credential?.scope === "publish") throw forbidden("This token only publishes.");
  const ofAccount = credential ? await endpointsOfAccount(c.env, credential.account_id) : [];
  const ofKey = bearer && looksLike("key", bearer) ? await endpointsOfKey(database(c.env), bearer) : [];
  if (bearer && !credential && ofKey.length === 0) {
    throw looksLike("token", bearer) ? tokenInvalid() : new Refusal(401, "key_invalid", "No endpoint has this key.");
  }

  const credentials = [...ofKey.map(keyOf), ...(credential ? [credential] : [])];
  const distinct = new Map([...ofKey, ...ofAccount].map((endpoint) => [endpoint.id, endpoint]));
  return c.json(
    [...distinct.values()].flatMap((endpoint) => {
      const grant = grantsOf(endpoint, credentials).find((each) => each.credential);
      return grant ? [presentEndpoint(c, endpoint, roleOf(grant.standing))] : [];
    }),
  );
}

export async function createTicket(c: RouteContext): Promise<Response> {
  const { endpoint, grants } = await authorize(c, "viewer");
  const credential = grants.find((grant) => grant.credential)?.credential ?? NO_CREDENTIAL;
  return c.json(issueTicket(c.env, credential, endpoint.id, Date.now()), 201);
}
