import { getTableName } from "drizzle-orm";
import { invitations, links, logins, members, pairings, resets, sessions, tokens } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { logFailure } from "../log.ts";
import { ERASING, eraseEndpoints } from "./prune.ts";
import { accessChanged } from "./revoke.ts";
import { IS_NOT_LAST_ADMIN, lastAdmin } from "./store.ts";

const IS_GONE = "NOT EXISTS (SELECT 1 FROM accounts WHERE id = ?1)";
const ITS_TEAMS = "SELECT team_id FROM members WHERE account_id = ?1";
const ITS_LONE_TEAMS = `${ITS_TEAMS} AND NOT EXISTS (
  SELECT 1 FROM members AS other WHERE other.team_id = members.team_id AND other.account_id != ?1)`;

const DELETE = `DELETE FROM accounts WHERE id = ?1 AND ${IS_NOT_LAST_ADMIN}`;

/** They run in the same transaction, and only if that did. */
const AFTERMATH = [
  // Each team goes to another owner if it has one, and else to its longest-standing member.
  `UPDATE members SET role = 'owner' WHERE team_id IN (${ITS_TEAMS}) AND account_id = (
    SELECT account_id FROM members AS other WHERE other.team_id = members.team_id AND other.account_id != ?1
    ORDER BY role = 'owner' DESC, joined_at LIMIT 1)`,
  `DELETE FROM teams WHERE id IN (${ITS_LONE_TEAMS})`,
  `UPDATE endpoints SET deleted_at = unixepoch() * 1000, expires_at = NULL, wake_at = 0, key_hash = '', team_id = NULL,
    account_id = '${ERASING}' WHERE account_id = ?1 AND deleted_at IS NULL`,
  "UPDATE endpoints SET account_id = NULL, team_id = NULL WHERE account_id = ?1",
  ...[logins, sessions, resets, members, invitations, tokens, links, pairings].map(
    (table) => `DELETE FROM ${getTableName(table)} WHERE account_id = ?1`,
  ),
].map((statement) => `${statement} AND ${IS_GONE}`);

const TEAMMATES = `SELECT DISTINCT account_id FROM members WHERE team_id IN (${ITS_TEAMS}) AND account_id != ?1`;

/** The account and its endpoints end in one transaction. Their requests follow, with the sweep's help if there are many. */
export async function deleteAccount(env: Env, id: string): Promise<void> {
  const statements = [TEAMMATES, DELETE, ...AFTERMATH].map((statement) => env.DB.prepare(statement).bind(id));
  const [teammates, deleted] = (await env.DB.batch(statements)) as [D1Result<{ account_id: string }>, D1Result];
  if (deleted.meta.changes === 0) throw lastAdmin();
  await accessChanged(env, [id, ...teammates.results.map(({ account_id }) => account_id)]);
  await eraseEndpoints(env).catch((error) => logFailure("erase", error));
}
