import type { EndpointRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub, tellHub } from "../hub/calls.ts";
import { rateHeaders, refuseOverRate, refuseWhenFull } from "../limits/usage.ts";
import { refuseUnrelayable, requireServerStorage } from "../relay/refusals.ts";
import { notJson } from "./commit-hook.ts";
import type { Arrival } from "./insert.ts";
import { refuseOtherPath } from "./path-prefix.ts";
import { keyRefusal } from "./sender-key.ts";

/** Refuses a large request for what its start already shows, before any of it is stored. */
export function refuseEarly(env: Env, endpoint: EndpointRow, arrival: Arrival, senderKeyHash: string | null): void {
  refuseWhenFull(env, endpoint);
  if (arrival.original_id !== null) {
    requireServerStorage(endpoint, "take an import");
    return;
  }
  refuseOtherPath(endpoint, arrival.path);
  if (endpoint.require_auth && senderKeyHash !== endpoint.key_hash) throw keyRefusal(senderKeyHash);
  refuseOverRate(env, endpoint, Date.now());
  if (endpoint.storage === "browser") refuseUnrelayable(arrival);
  // A hook that is rejected for its signature is kept whatever its kind, and that takes the whole body to know.
  if (endpoint.json_only && endpoint.signature === null && arrival.body_kind !== "json")
    throw notJson(arrival, rateHeaders(env, endpoint, Date.now()));
}

/** Streams a body into the endpoint's Durable Object, and only then writes the row that makes it visible. */
export async function commitInChunks<Committed>(
  env: Env,
  endpoint: EndpointRow,
  arrival: Arrival,
  start: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
  commit: (whole: Arrival) => Promise<Committed>,
): Promise<Committed> {
  const isHook = arrival.original_id === null;
  let position = 0;
  let size = 0;
  async function write(chunk: Uint8Array): Promise<void> {
    await callHub(env, endpoint.id, (hub) => hub.writeChunk(arrival.id, position, chunk));
    position++;
    size += chunk.length;
  }

  try {
    await write(start);
    // The last chunk is written even when empty: that proves the others are still there just before the commit.
    for await (const chunk of rest) await write(chunk);
    const received_at = isHook ? Date.now() : arrival.received_at;
    return await commit({
      ...arrival,
      body_size: size,
      stored_bytes: arrival.stored_bytes + size,
      received_at,
      stored_at: Date.now(),
    });
  } catch (error) {
    // After any other failure the row may have been written. The object's audit asks D1 before it drops anything.
    if (error instanceof Refusal) await tellHub(env, endpoint.id, (hub) => hub.dropBody(arrival.id));
    throw error;
  }
}
