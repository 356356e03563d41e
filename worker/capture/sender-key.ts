import { bearerOf, hashKey } from "../endpoints/keys.ts";
import { Refusal } from "../http/refusal.ts";

/** The hash of the key that a hook came with, if any. */
export function senderKeyHashOf(request: Request): string | null {
  const key = bearerOf(request.headers.get("authorization"));
  return key === undefined ? null : hashKey(key);
}

export function keyRefusal(senderKeyHash: string | null): Refusal {
  if (senderKeyHash !== null) return new Refusal(401, "key_invalid", "This is not the endpoint's key.");
  return new Refusal(
    401,
    "key_required",
    "This endpoint takes only hooks with its key, sent as `Authorization: Bearer KEY`.",
  );
}
