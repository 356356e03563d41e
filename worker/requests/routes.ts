import { bodyQuerySchema, listQuerySchema } from "../../core/wire/query.ts";
import { database } from "../db/database.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { readQuery } from "../http/input.ts";
import { publicOrigin } from "../http/url.ts";
import { tellHub } from "../hub/calls.ts";
import { clearRequests } from "./clear.ts";
import { prepareDownload } from "./download.ts";
import { readPage } from "./page.ts";
import { requestJson } from "./present.ts";
import { findRequest, removeRequest } from "./store.ts";

const JSON_TYPE = { "content-type": "application/json" };

function requestId(c: RouteContext): string {
  return c.req.param("id") as string;
}

export async function list(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  const { json, next } = await readPage(database(c.env), endpoint, readQuery(c, listQuerySchema));
  if (next !== undefined) {
    const query = new URLSearchParams({ ...c.req.query(), before: String(next) });
    c.header("link", `<${publicOrigin(c)}/api/endpoints/${endpoint.slug}/requests/?${query}>; rel="next"`);
  }
  return c.body(json, 200, { ...JSON_TYPE, "x-total-count": String(endpoint.request_count) });
}

export async function get(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  const row = await findRequest(database(c.env), endpoint.id, requestId(c), "full");
  return c.body(await requestJson(row), 200, JSON_TYPE);
}

export async function download(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  const { decoded } = readQuery(c, bodyQuerySchema);
  const row = await findRequest(database(c.env), endpoint.id, requestId(c), "bytes");
  const { size, open } = await prepareDownload(c.env, row, decoded === "true");
  // Never the sender's type: a browser would render it, or run it, in the dashboard's origin.
  const headers = {
    "content-type": "application/octet-stream",
    "content-disposition": `attachment; filename="request-${row.seq}.bin"`,
    "content-length": String(size),
  };
  return c.newResponse(c.req.method === "HEAD" ? null : open(), 200, headers);
}

export async function remove(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  const removed = await removeRequest(database(c.env), endpoint.id, requestId(c));
  await tellHub(c.env, endpoint.id, (hub) => hub.requestDeleted(removed));
  return c.body(null, 204);
}

export async function clear(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  await clearRequests(c.env, endpoint);
  await tellHub(c.env, endpoint.id, (hub) => hub.requestsCleared(endpoint.last_seq));
  return c.body(null, 204);
}
