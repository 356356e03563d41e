import type { EndpointRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { tellHub } from "../hub/calls.ts";
import { logFailure } from "../log.ts";
import { retrying } from "../retry.ts";
import { askForSweep, wakeSoon } from "../sweep/ask.ts";
import { membersOf } from "./reach.ts";

/** An invocation may make 1,000 calls on the free plan. The sweep, or a hub's own alarm, sees to the rest. */
const MAX_HUBS_CALLED = 200;

/** As `askForSweep`, for every hub where one of these accounts has had a socket since its last review. */
const ASK_LISTENED = `
  UPDATE endpoints SET wake_at = ${wakeSoon("?2")}
  WHERE id IN (SELECT endpoint_id FROM listeners WHERE account_id IN (SELECT value FROM json_each(?1))
    UNION SELECT id FROM endpoints WHERE account_id = ?3 AND deleted_at IS NULL)
  RETURNING id`;

/** They would work again if their maker came back. */
const DROP_STRAY_LINKS = `
  DELETE FROM links WHERE account_id IN (SELECT value FROM json_each(?1)) AND NOT EXISTS (
    SELECT 1 FROM endpoints WHERE id = links.endpoint_id AND (endpoints.account_id = links.account_id
      OR team_id IN (SELECT team_id FROM members WHERE members.account_id = links.account_id)))`;

async function reviewAccountHubs(env: Env, accountIds: string[]): Promise<void> {
  const review = (id: string) => retrying(() => env.ACCOUNT_HUBS.getByName(id).review());
  await Promise.all(
    accountIds.slice(0, MAX_HUBS_CALLED).map((id) => review(id).catch((error) => logFailure("hand-off", error))),
  );
}

/** Has the sockets of an endpoint's account and team follow it. Call it once the endpoint is theirs in D1. */
export async function tellAccounts(env: Env, endpoint: Pick<EndpointRow, "account_id" | "team_id">): Promise<void> {
  if (endpoint.account_id === null) return;
  await reviewAccountHubs(env, [...new Set([endpoint.account_id, ...(await membersOf(env, endpoint.team_id))])]);
}

/**
 * Call it once D1 holds a change to what these accounts may do. It ends their sockets and streams that no longer have a
 * right to be open, and with `ownerId`, anyone's on that account's endpoints.
 */
export async function accessChanged(env: Env, accountIds: string[], ownerId: string | null = null): Promise<void> {
  const ids = JSON.stringify(accountIds);
  const [, asked] = await retrying(() =>
    env.DB.batch<{ id: string }>([
      env.DB.prepare(DROP_STRAY_LINKS).bind(ids),
      env.DB.prepare(ASK_LISTENED).bind(ids, Date.now(), ownerId),
    ]),
  );
  const hubs = (asked as D1Result<{ id: string }>).results.slice(0, MAX_HUBS_CALLED);
  await Promise.all([
    reviewAccountHubs(env, accountIds),
    ...hubs.map(({ id }) => tellHub(env, id, (hub) => hub.reviewSockets(id))),
  ]);
}

/** The same for one endpoint's key or links. It never fails, since a new key is shown only once. */
export async function secretRevoked(env: Env, endpointId: string): Promise<void> {
  await Promise.all([
    tellHub(env, endpointId, (hub) => hub.reviewSockets(endpointId)),
    askForSweep(env, endpointId).catch((error) => logFailure("hand-off", error)),
  ]);
}
