import { database } from "../db/database.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { tellHub } from "../hub/calls.ts";
import { clearRequests } from "../requests/clear.ts";
import { retireEndpoint } from "./store.ts";

export async function deleteEndpoint(env: Env, endpoint: EndpointRow): Promise<void> {
  // In this order, a deletion that fails half way leaves an endpoint that can be deleted again.
  await clearRequests(env, endpoint);
  await retireEndpoint(database(env), endpoint.id, "deleted");
  await tellHub(env, endpoint.id, (hub) => hub.endpointDeleted());
}
