import type { EndpointRow, RequestRow } from "../db/schema.ts";
import { hashKey } from "../endpoints/keys.ts";

const KEY = /hdk_[\da-f]{48}/g;

/** A sender may hold the endpoint's key, and a destination must not learn it from a header. */
export function withoutKey(row: RequestRow, { key_hash }: EndpointRow): RequestRow {
  const holdsKey = (value: string) => value.match(KEY)?.some((key) => hashKey(key) === key_hash);
  const kept = Object.entries<string>(JSON.parse(row.headers)).filter(([, value]) => !holdsKey(value));
  return { ...row, headers: JSON.stringify(Object.fromEntries(kept)) };
}
