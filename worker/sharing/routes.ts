import { and, eq, isNull, or } from "drizzle-orm";
import { claimSchema, teamChoiceSchema } from "../../core/wire/token.ts";
import { requireSession, signInRequired } from "../accounts/caller.ts";
import { membersOf } from "../accounts/reach.ts";
import { accessChanged, secretRevoked, tellAccounts } from "../accounts/revoke.ts";
import { database } from "../db/database.ts";
import { endpoints } from "../db/schema.ts";
import { authorize, creatorOf } from "../endpoints/access.ts";
import { hashKey, isSameSecret, newKey } from "../endpoints/keys.ts";
import { presentEndpoint } from "../endpoints/present.ts";
import { findEndpoint } from "../endpoints/store.ts";
import type { RouteContext } from "../env.ts";
import { readFields } from "../http/input.ts";
import { forbidden, Refusal } from "../http/refusal.ts";
import { tellHub } from "../hub/calls.ts";
import { endpointClaimed } from "../limits/anonymous.ts";
import { findTeam } from "../teams/store.ts";

const namedEndpoint = (c: RouteContext) => findEndpoint(database(c.env), c.req.param("slug") as string);

export async function claim(c: RouteContext): Promise<Response> {
  const account_id = await creatorOf(c);
  if (account_id === null) throw signInRequired();
  const { key } = await readFields(c, claimSchema);
  const { id, key_hash } = await namedEndpoint(c);
  if (!isSameSecret(hashKey(key), key_hash)) throw forbidden("This is not the endpoint's key.");
  const isFree = and(eq(endpoints.id, id), or(isNull(endpoints.account_id), eq(endpoints.account_id, account_id)));
  if (!(await database(c.env).update(endpoints).set({ account_id }).where(isFree).returning().get())) {
    throw new Refusal(409, "already_claimed", "This endpoint belongs to another account.");
  }
  const claimed = await endpointClaimed(c.env, id);
  await tellHub(c.env, id, (hub) => hub.endpointUpdated());
  await tellAccounts(c.env, claimed);
  return c.json(presentEndpoint(c, claimed, "owner"));
}

export async function setTeam(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  const endpoint = await namedEndpoint(c);
  if (endpoint.account_id !== account_id) throw forbidden("Only the account that owns an endpoint chooses its team.");
  const { team_id } = await readFields(c, teamChoiceSchema);
  const joining = team_id === null ? [] : (await findTeam(c.env, account_id, team_id)).members.map(({ id }) => id);
  await database(c.env).update(endpoints).set({ team_id }).where(eq(endpoints.id, endpoint.id));
  await accessChanged(c.env, [...new Set([...(await membersOf(c.env, endpoint.team_id)), ...joining])]);
  await tellHub(c.env, endpoint.id, (hub) => hub.endpointUpdated());
  return c.json(presentEndpoint(c, { ...endpoint, team_id }, "owner"));
}

export async function rotateKey(c: RouteContext): Promise<Response> {
  const { id, key_hash } = (await authorize(c, "holder")).endpoint;
  const key = newKey();
  // Of two who replace one key at once, one would be given a key that no longer works.
  const isCurrent = and(eq(endpoints.id, id), eq(endpoints.key_hash, key_hash));
  if (
    !(await database(c.env)
      .update(endpoints)
      .set({ key_hash: hashKey(key) })
      .where(isCurrent)
      .returning()
      .get())
  ) {
    throw new Refusal(409, "key_replaced", "Someone else has just replaced the key.");
  }
  await secretRevoked(c.env, id);
  return c.json({ key }, 201);
}
