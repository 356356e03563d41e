import { deleteRunOut } from "../db/run-out.ts";
import { hashKey } from "../endpoints/keys.ts";

export const CLAIM_LIFE_MS = 7 * 24 * 60 * 60 * 1000;

/** A request adds at most one claim, so removing more than that with each keeps up with any rate. */
export const EXPIRED_PER_COMMIT = 10;

export const CLAIMS_PER_SLICE = 5000;
const MAX_SLICES = 10;

/** The claim in force on a key, for a query over `endpoints`. It takes the values of `inForce`. */
export const CLAIM_IN_FORCE = "FROM claims WHERE endpoint_id = endpoints.id AND key_hash = ? AND claimed_at > ?";

const TAKE = `
  INSERT INTO claims (endpoint_id, key_hash, request_id, seq, event_type, claimed_at)
  SELECT endpoint_id, ?1, id, seq, event_type, received_at FROM requests WHERE id = ?2 AND duplicate_of IS NULL
  ON CONFLICT DO UPDATE
  SET request_id = excluded.request_id, seq = excluded.seq, event_type = excluded.event_type, claimed_at = excluded.claimed_at
  WHERE claimed_at <= ?3`;
// Of any endpoint, so that those of one that has gone quiet are removed too.
const REMOVE_EXPIRED = deleteRunOut("claims", "claimed_at", EXPIRED_PER_COMMIT);
const REMOVE_SLICE = `
  DELETE FROM claims WHERE rowid IN (SELECT rowid FROM claims WHERE endpoint_id = ? LIMIT ${CLAIMS_PER_SLICE})`;
const RELEASE = "DELETE FROM claims WHERE endpoint_id = ? AND key_hash = ? AND request_id = ?";

/** Equal ids from different sources are different keys. */
export function claimKeyOf(source: string, id: string): string {
  return hashKey(JSON.stringify([source, id]));
}

export function inForce(key: string, now: number): unknown[] {
  return [key, now - CLAIM_LIFE_MS];
}

/** For the transaction that stores the request. They do nothing for one that was not stored, or is a repeat. */
export function takeClaim(db: D1Database, key: string, requestId: string, now: number): D1PreparedStatement[] {
  const expiry = now - CLAIM_LIFE_MS;
  return [db.prepare(TAKE).bind(key, requestId, expiry), db.prepare(REMOVE_EXPIRED).bind(expiry)];
}

export function releaseClaim(db: D1Database, endpointId: string, key: string, requestId: string): Promise<unknown> {
  return db.prepare(RELEASE).bind(endpointId, key, requestId).run();
}

/** In slices, between which captures get through. It stops within one call's queries, so some may be left. */
export async function removeClaims(db: D1Database, endpointId: string): Promise<void> {
  let removed = CLAIMS_PER_SLICE;
  for (let slice = 0; slice < MAX_SLICES && removed === CLAIMS_PER_SLICE; slice++) {
    removed = (await db.prepare(REMOVE_SLICE).bind(endpointId).run()).meta.changes;
  }
}
