import { eq } from "drizzle-orm";
import { MAX_TOKENS } from "../../core/wire/account-limits.ts";
import type { CreatedToken, Token } from "../../core/wire/token.ts";
import { requireRoom } from "../accounts/room.ts";
import { database } from "../db/database.ts";
import { type TokenRow, tokens } from "../db/schema.ts";
import { hashKey, newKey } from "../endpoints/keys.ts";
import type { Env } from "../env.ts";
import { iso, isoOrNull } from "../time.ts";

export function presentToken(row: TokenRow, slug: string | null): Token {
  const { id, name, scope } = row;
  const times = { expires_at: isoOrNull(row.expires_at), last_used_at: isoOrNull(row.last_used_at) };
  return { id, name, scope, endpoint: slug, created_at: iso(row.created_at), ...times };
}

export function requireRoomForToken(env: Env, accountId: string): Promise<void> {
  const count = database(env).$count(tokens, eq(tokens.account_id, accountId));
  return requireRoom(count, MAX_TOKENS, "An account can have # tokens. Revoke one first.");
}

export async function createToken(
  env: Env,
  settings: Pick<TokenRow, "account_id" | "name" | "scope"> & Partial<Pick<TokenRow, "endpoint_id" | "expires_at">>,
  slug: string | null,
): Promise<CreatedToken> {
  const token = newKey("token");
  const values = { ...settings, id: crypto.randomUUID(), hash: hashKey(token), created_at: Date.now() };
  return { ...presentToken(await database(env).insert(tokens).values(values).returning().get(), slug), token };
}
