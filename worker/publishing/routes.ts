import { ingestQuerySchema } from "../../core/wire/query.ts";
import { countingRefusals } from "../capture/refusals.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { readBytes, readQuery } from "../http/input.ts";
import { tellHub } from "../hub/calls.ts";
import { upgrade } from "../hub/routes.ts";
import { basisOf } from "../hub/sockets.ts";
import { eventLimit, publish } from "./publish.ts";

export async function publishEvent(c: RouteContext): Promise<Response> {
  const { id, slug } = (await authorize(c, "publisher")).endpoint;
  const json = await countingRefusals(c, slug, readBytes(c, eventLimit(c.env)));
  const { published, row, headers } = await countingRefusals(c, slug, publish(c.env, slug, json));
  if (row) c.executionCtx.waitUntil(tellHub(c.env, id, (hub) => hub.requestsReceived([row])));
  return c.json(published, row ? 201 : 200, {
    ...headers,
    location: `/api/endpoints/${slug}/requests/${published.id}/`,
  });
}

export async function openIngest(c: RouteContext): Promise<Response> {
  const { endpoint, role, grants } = await authorize(c, "publisher", readQuery(c, ingestQuerySchema).ticket);
  return upgrade(c, { endpointId: endpoint.id, role, basis: basisOf(grants[0]), seq: 0, publishesTo: endpoint.slug });
}
