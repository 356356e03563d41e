import type { EndpointRow } from "../db/schema.ts";
import { Refusal } from "../http/refusal.ts";

export type Ending = "deleted" | "expired";
export type Life = Pick<EndpointRow, "deleted_at" | "expires_at">;

/** Undefined while the endpoint lives. Deleting one clears its `expires_at`. */
export function endingOf({ deleted_at, expires_at }: Life, now: number): Ending | undefined {
  if (expires_at === null) return deleted_at === null ? undefined : "deleted";
  return deleted_at === null && now < expires_at ? undefined : "expired";
}

export function alive<Row extends Life>(endpoint: Row | undefined, now: number): Row {
  const ending = endpoint && endingOf(endpoint, now);
  if (ending === "expired") throw new Refusal(410, "endpoint_expired", "This endpoint has expired. Create a new one.");
  if (endpoint && !ending) return endpoint;
  throw new Refusal(404, "endpoint_not_found", "No endpoint has this slug. It may have been deleted.");
}

/** A lifetime counts from when it is set. */
export function expiryOf(ttlSeconds: number | null | undefined, now: number): number | null | undefined {
  return ttlSeconds && now + ttlSeconds * 1000;
}
