import { MAX_REPLIES_BYTES } from "../../core/wire/limits.ts";
import { bodyQuerySchema, listQuerySchema } from "../../core/wire/query.ts";
import { newReplySchema, numberedRepliesSchema } from "../../core/wire/reply.ts";
import { database } from "../db/database.ts";
import type { EndpointRow } from "../db/schema.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { JSON_TYPE } from "../http/headers.ts";
import { idOf, readInput, readQuery } from "../http/input.ts";
import { callHub, tellHub } from "../hub/calls.ts";
import { requestSearch } from "../search/requests.ts";
import { scan } from "../search/scan.ts";
import { clearRequests } from "./clear.ts";
import { prepareDownload } from "./download.ts";
import { importRequest } from "./import.ts";
import { answerPage, readPage } from "./page.ts";
import { presentSummary, requestJson, withoutOmittedBody } from "./present.ts";
import { recordReplies } from "./record-replies.ts";
import { findRequest, removeRequest } from "./store.ts";
import { visibleTo } from "./withhold.ts";

/** A sender may ask for its request before the hub has worked out its drift. */
function awaitDrift(c: RouteContext, { id, last_seq }: EndpointRow): Promise<void> {
  return tellHub(c.env, id, (hub) => hub.learnThrough(id, last_seq));
}

export async function list(c: RouteContext): Promise<Response> {
  const access = await authorize(c, "viewer");
  const { endpoint } = access;
  const query = readQuery(c, listQuerySchema);
  const search = query.q || query.filter !== undefined ? requestSearch(query) : undefined;
  await awaitDrift(c, endpoint);
  if (search) return answerPage(c, await scan(c.env, access, query, search));
  const isNarrowed = query.event_type !== undefined || query.subject !== undefined;
  const page = await readPage(database(c.env), access, query);
  return answerPage(c, page, isNarrowed ? undefined : endpoint.request_count);
}

export async function add(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const row = withoutOmittedBody(await importRequest(c.req.raw, c.env, endpoint.slug));
  c.executionCtx.waitUntil(tellHub(c.env, endpoint.id, (hub) => hub.requestsReceived([row])));
  return c.json(presentSummary(row), 201, { location: `/api/endpoints/${endpoint.slug}/requests/${row.id}/` });
}

export async function get(c: RouteContext): Promise<Response> {
  const { endpoint, role } = await authorize(c, "viewer");
  await awaitDrift(c, endpoint);
  const row = await findRequest(database(c.env), endpoint.id, idOf(c), "full");
  return c.body(await requestJson(visibleTo(role, row)), 200, JSON_TYPE);
}

export async function download(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "viewer");
  const { decoded } = readQuery(c, bodyQuerySchema);
  const row = await findRequest(database(c.env), endpoint.id, idOf(c), "bytes");
  const { size, open } = await prepareDownload(c.env, row, decoded === "true");
  // Never the sender's type: a browser would render it, or run it, in the dashboard's origin.
  const headers = {
    "content-type": "application/octet-stream",
    "content-disposition": `attachment; filename="request-${row.seq}.bin"`,
    "content-length": String(size),
  };
  return c.newResponse(c.req.method === "HEAD" ? null : open(), 200, headers);
}

export async function recordReply(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  const reply = await readInput(c, newReplySchema, "invalid_reply", MAX_REPLIES_BYTES);
  const { seq } = await findRequest(database(c.env), endpoint.id, idOf(c), "full");
  await recordReplies(c.env, endpoint.id, [{ seq, ...reply }]);
  return c.body(null, 204);
}

export async function recordSeveralReplies(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  await recordReplies(
    c.env,
    endpoint.id,
    await readInput(c, numberedRepliesSchema, "invalid_reply", MAX_REPLIES_BYTES),
  );
  return c.body(null, 204);
}

export async function remove(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  const removed = await removeRequest(database(c.env), endpoint.id, idOf(c));
  await tellHub(c.env, endpoint.id, (hub) => hub.requestDeleted(removed));
  return c.body(null, 204);
}

export async function clear(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  // Forgetting comes first, so that a hook that arrives during a long clearing is learned from.
  await callHub(c.env, endpoint.id, (hub) => hub.forgetShapes(endpoint.id, endpoint.last_seq));
  await clearRequests(c.env, endpoint);
  const through_seq = endpoint.last_seq;
  await tellHub(c.env, endpoint.id, (hub) => hub.announce({ type: "requests.cleared", through_seq }, through_seq));
  return c.body(null, 204);
}
