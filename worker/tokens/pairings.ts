import { randomInt } from "node:crypto";
import { and, eq, gt, isNotNull, isNull, type SQL } from "drizzle-orm";
import { newPairingSchema, type Pairing, pairingClaimSchema, pairingDecisionSchema } from "../../core/wire/token.ts";
import { ATTEMPTS, attempt, attemptFromNetwork } from "../accounts/attempts.ts";
import { requireSession } from "../accounts/caller.ts";
import { database } from "../db/database.ts";
import { pairings } from "../db/schema.ts";
import { hashKey, newKey } from "../endpoints/keys.ts";
import type { RouteContext } from "../env.ts";
import { readFields } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { publicOrigin } from "../http/url.ts";
import { iso, MINUTE_MS } from "../time.ts";
import { createToken, requireRoomForToken } from "./store.ts";

const LIFE_MS = 10 * MINUTE_MS;
const INTERVAL_SECONDS = 2;

/** RFC 8628's: it has no vowel to spell a word with, and no digit to take for a letter. */
const ALPHABET = "BCDFGHJKLMNPQRSTVWXZ";

const notFound = () => new Refusal(404, "pairing_not_found", "This code is wrong, used or too old. Log in again.");

/** The pairing that waits under the route's code, which may be typed in any case and without its hyphen. */
async function typedBy(c: RouteContext, accountId: string): Promise<SQL | undefined> {
  await attempt(c, ATTEMPTS.userCodes, accountId);
  const code = (c.req.param("user_code") as string).toUpperCase().replace(/[\s-]/g, "");
  return and(eq(pairings.user_code, code), isNull(pairings.approved), gt(pairings.expires_at, Date.now()));
}

export async function start(c: RouteContext): Promise<Response> {
  const settings = await readFields(c, newPairingSchema);
  await attemptFromNetwork(c, ATTEMPTS.pairingsFromNetwork);
  const device_code = newKey("device");
  const code = Array.from({ length: 8 }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
  const expires_at = Date.now() + LIFE_MS;
  await database(c.env)
    .insert(pairings)
    .values({ ...settings, hash: hashKey(device_code), user_code: code, expires_at });
  const pairing: Pairing = {
    device_code,
    user_code: `${code.slice(0, 4)}-${code.slice(4)}`,
    url: `${publicOrigin(c)}/device`,
    expires_at: iso(expires_at),
    interval_seconds: INTERVAL_SECONDS,
  };
  return c.json(pairing, 201);
}

export async function get(c: RouteContext): Promise<Response> {
  const typed = await typedBy(c, (await requireSession(c)).account_id);
  const found = await database(c.env).select().from(pairings).where(typed).get();
  if (!found) throw notFound();
  return c.json({ name: found.name, scope: found.scope });
}

export async function decide(c: RouteContext): Promise<Response> {
  const { account_id } = await requireSession(c);
  const { approved } = await readFields(c, pairingDecisionSchema);
  if (approved) await requireRoomForToken(c.env, account_id);
  const typed = await typedBy(c, account_id);
  if (!(await database(c.env).update(pairings).set({ account_id, approved }).where(typed).returning().get())) {
    throw notFound();
  }
  return c.body(null, 204);
}

export async function claim(c: RouteContext): Promise<Response> {
  const { device_code } = await readFields(c, pairingClaimSchema);
  const db = database(c.env);
  const named = and(eq(pairings.hash, hashKey(device_code)), gt(pairings.expires_at, Date.now()));
  const [[decided], [waiting]] = await db.batch([
    db
      .delete(pairings)
      .where(and(named, isNotNull(pairings.approved)))
      .returning(),
    db.select().from(pairings).where(named),
  ]);
  if (waiting) throw new Refusal(409, "pairing_pending", "Nobody has approved this code yet.");
  if (!decided) throw notFound();
  if (!decided.approved) throw new Refusal(403, "pairing_denied", "The login was refused in the dashboard.");
  const { name, scope, account_id } = decided;
  return c.json(await createToken(c.env, { name, scope, account_id: account_id as string }, null), 201);
}
