import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub } from "../hub/calls.ts";

const REASONS = {
  nobody_connected: "This endpoint keeps its requests in its owner's browser, and none is connected. Try again.",
  not_kept: "The owner's browser did not confirm in time that it has kept this request. Try again.",
};

/** Resolves once a browser has the request on disk. */
export async function handOver(env: Env, row: RequestRow, waitMs: number): Promise<void> {
  const relayed = await callHub(env, row.endpoint_id, async (hub) => hub.relay(row, waitMs));
  if (relayed !== "kept") throw new Refusal(503, relayed, REASONS[relayed]);
}
