import { createHmac } from "node:crypto";
import type { Env } from "../env.ts";

export interface Allowance {
  /** Keeps one kind's counts apart from another's. */
  name: string;
  limit: number;
  windowSeconds: number;
}

const TAKE = `
  INSERT INTO allowances (key, ends_at, count) VALUES (?1, ?3, 1)
  ON CONFLICT (key) DO UPDATE SET count = iif(ends_at <= ?2, 1, count + 1), ends_at = iif(ends_at <= ?2, ?3, ends_at)
  WHERE ends_at <= ?2 OR count < ?4`;
const ENDS_AT = "SELECT ends_at FROM allowances WHERE key = ?";

function keyOf(env: Env, name: string, who: string): string {
  return createHmac("sha256", String(env.DEPLOYMENT_KEY)).update(`${name} ${who}`).digest("base64url");
}

export async function restoreAllowance(env: Env, { name }: Allowance, who: string): Promise<void> {
  await env.DB.prepare("DELETE FROM allowances WHERE key = ?")
    .bind(keyOf(env, name, who))
    .run();
}

/**
 * Counts one use by `who`, an address for instance, which is stored only as a keyed hash. Resolves to 0, or past the
 * limit, to the seconds until it may be used again. A refusal writes nothing.
 */
export async function takeAllowance(env: Env, { name, limit, windowSeconds }: Allowance, who: string): Promise<number> {
  const key = keyOf(env, name, who);
  const now = Date.now();
  const { meta } = await env.DB.prepare(TAKE)
    .bind(key, now, now + windowSeconds * 1000, limit)
    .run();
  if (meta.changes > 0) return 0;
  const endsAt = await env.DB.prepare(ENDS_AT).bind(key).first<number>("ends_at");
  return Math.max(1, Math.ceil((Number(endsAt) - now) / 1000));
}
