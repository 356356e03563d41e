import type { Scope } from "../../core/wire/token.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { retrying } from "../retry.ts";

/** What is stored of a secret that still works. */
export interface Credential {
  kind: "key" | "link" | "token" | "session";
  id: string;
  hash: string;
  scope: Scope;
  /** The one endpoint that it is confined to. */
  endpoint_id: string | null;
  /** It reaches no further than this account does, with these teams. */
  account_id: string | null;
  team_ids: string[];
  expires_at: number | null;
  last_used_at: number | null;
}

/** A session or a token. */
export type AccountCredential = Credential & { account_id: string };

const NAMED = "(hash IN (SELECT value FROM json_each(?1)) OR id = ?2)";
const FIND = `
  SELECT found.*, (SELECT json_group_array(team_id) FROM members WHERE account_id = found.account_id) AS team_ids
  FROM (
    SELECT 'session' AS kind, id, hash, 'write' AS scope, NULL AS endpoint_id, account_id, expires_at, NULL AS last_used_at
    FROM sessions WHERE ${NAMED}
    UNION ALL SELECT 'token', id, hash, scope, endpoint_id, account_id, expires_at, last_used_at FROM tokens WHERE ${NAMED}
    UNION ALL SELECT 'link', id, hash, 'read', endpoint_id, account_id, NULL, NULL FROM links WHERE ${NAMED}
  ) AS found LEFT JOIN accounts ON accounts.id = found.account_id
  WHERE (found.account_id IS NULL OR active) AND (expires_at IS NULL OR expires_at > ?3)`;

/** One query. An id is no secret, so what is found by it still has to be proved. */
export async function findCredentials(env: Env, hashes: string[], id?: string): Promise<Credential[]> {
  if (hashes.length === 0 && id === undefined) return [];
  const query = env.DB.prepare(FIND).bind(JSON.stringify(hashes), id ?? null, Date.now());
  const { results } = await retrying(() => query.all<Omit<Credential, "team_ids"> & { team_ids: string }>());
  return results.map((row) => ({ ...row, team_ids: JSON.parse(row.team_ids) }));
}

export function keyOf({ id, key_hash: hash }: EndpointRow): Credential {
  const unbounded = { account_id: null, team_ids: [], expires_at: null, last_used_at: null };
  return { kind: "key", id, hash, scope: "write", endpoint_id: id, ...unbounded };
}

export function speaksForAccount(credential: Credential): credential is AccountCredential {
  return credential.kind === "session" || credential.kind === "token";
}
