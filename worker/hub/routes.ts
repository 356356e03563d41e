import { type SocketQuery, socketQuerySchema, streamHeadersSchema, streamQuerySchema } from "../../core/wire/query.ts";
import { authorize } from "../endpoints/access.ts";
import { meets } from "../endpoints/standing.ts";
import type { Env, RouteContext } from "../env.ts";
import { check, readQuery } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub } from "./calls.ts";
import { eventStream } from "./event-stream.ts";
import { basisOf, type Subscription } from "./sockets.ts";

const STREAM_HEADERS = {
  "content-type": "text/event-stream; charset=utf-8",
  // These keep a proxy from holding events back, to compress or to buffer them.
  "cache-control": "no-store, no-transform",
  "x-accel-buffering": "no",
};

async function readSubscription(c: RouteContext, query: SocketQuery, lastEventId?: number): Promise<Subscription> {
  const { ticket, after = Number.POSITIVE_INFINITY } = query;
  const responds = query.respond === "true";
  const keeps = query.keep === "true";
  const { endpoint, role, grants } = await authorize(c, responds || keeps ? "owner" : "viewer", ticket);
  const observing = grants.find(({ standing }) => meets(standing, "observer"));
  const basis = basisOf(observing ?? grants[0]);
  // A cursor from the future, as after a database is restored, would hide every request until the count caught up.
  const seq = Math.min(lastEventId ?? after, endpoint.last_seq);
  return { endpointId: endpoint.id, role, basis, observes: observing !== undefined, responds, keeps, seq };
}

function subscribe(env: Env, subscription: Subscription): Promise<Response> {
  // A socket cannot cross an RPC call, so this one goes by fetch.
  const headers = { upgrade: "websocket", subscription: JSON.stringify(subscription) };
  return callHub(env, subscription.endpointId, (hub) => hub.fetch("https://hub/", { headers }));
}

export function requireUpgrade(c: RouteContext): void {
  if (c.req.method !== "GET" || c.req.header("upgrade")?.toLowerCase() !== "websocket") {
    c.header("upgrade", "websocket");
    throw new Refusal(426, "upgrade_required", "This route is a WebSocket. Connect to it with a WebSocket client.");
  }
}

export function upgrade(c: RouteContext, subscription: Subscription): Promise<Response> {
  requireUpgrade(c);
  return subscribe(c.env, subscription);
}

export async function openSocket(c: RouteContext): Promise<Response> {
  return upgrade(c, await readSubscription(c, readQuery(c, socketQuerySchema)));
}

export async function openStream(c: RouteContext): Promise<Response> {
  const given = { "Last-Event-ID": c.req.header("last-event-id") || undefined };
  const headers = check(streamHeadersSchema, given, "invalid_query", "header");
  const subscription = await readSubscription(c, readQuery(c, streamQuerySchema), headers["Last-Event-ID"]);
  const connect = async (seq: number) => (await subscribe(c.env, { ...subscription, seq })).webSocket as WebSocket;
  return c.newResponse(c.req.method === "HEAD" ? null : eventStream(subscription.seq, connect), 200, STREAM_HEADERS);
}
