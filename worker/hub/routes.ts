import { socketQuerySchema } from "../../core/wire/query.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { readQuery } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub } from "./calls.ts";
import type { Subscription } from "./sockets.ts";

export async function openSocket(c: RouteContext): Promise<Response> {
  const { ticket, after = Number.POSITIVE_INFINITY } = readQuery(c, socketQuerySchema);
  const { endpoint, role } = await authorize(c, "reader", ticket);
  if (c.req.method !== "GET" || c.req.header("upgrade")?.toLowerCase() !== "websocket") {
    c.header("upgrade", "websocket");
    throw new Refusal(426, "upgrade_required", "This route is a WebSocket. Connect to it with a WebSocket client.");
  }
  // A cursor from the future, as after a database is restored, would hide every request until the count caught up.
  const subscription: Subscription = { endpointId: endpoint.id, role, seq: Math.min(after, endpoint.last_seq) };
  // A socket cannot cross an RPC call, so this one goes by fetch.
  const headers = { upgrade: "websocket", subscription: JSON.stringify(subscription) };
  return callHub(c.env, endpoint.id, (hub) => hub.fetch("https://hub/", { headers }));
}
