import type { EndpointChanges } from "../../core/wire/endpoint.ts";
import { MAX_RELAYED_BODY_BYTES } from "../../core/wire/limits.ts";
import type { EndpointRow, RequestRow } from "../db/schema.ts";
import { Refusal } from "../http/refusal.ts";

export function refuseUnrelayable({ body_size, decoded_size }: Pick<RequestRow, "body_size" | "decoded_size">): void {
  if (Math.max(body_size, decoded_size ?? 0) <= MAX_RELAYED_BODY_BYTES) return;
  const message = `This endpoint relays bodies of up to ${MAX_RELAYED_BODY_BYTES} bytes, as sent and as decompressed.`;
  throw new Refusal(413, "body_too_large", message);
}

/** `what` ends the sentence "It cannot …". */
export function requireServerStorage({ storage }: Pick<EndpointRow, "storage">, what: string): void {
  if (storage === "server") return;
  const message = `This endpoint's storage is browser, so the server keeps no requests and it cannot ${what}.`;
  throw new Refusal(409, "storage_conflict", message);
}

/** A repeat is known by what the server has kept of its original. */
export function refuseDeduplicating({ storage = "server", deduplicate }: EndpointChanges): void {
  if (deduplicate) requireServerStorage({ storage }, "mark duplicates");
}

export function stillHolds(what: "requests" | "destinations"): Refusal {
  const message = `This endpoint has ${what} on the server. Delete them before changing its storage to browser.`;
  return new Refusal(409, "storage_conflict", message);
}
