import { bulkRetrySchema, deliveriesQuerySchema, type Retried } from "../../core/wire/delivery.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { idOf, readInput, readQuery } from "../http/input.ts";
import { answerPage } from "../requests/page.ts";
import { askForSweep } from "../sweep/ask.ts";
import { askOutbox } from "./desk.ts";

export async function list(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "observer");
  const query = readQuery(c, deliveriesQuerySchema);
  const { total, ...page } = await askOutbox(c.env, endpoint.id, "listDeliveries", query, endpoint.last_seq);
  return answerPage(c, page, total);
}

export async function get(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "observer");
  return c.json(await askOutbox(c.env, endpoint.id, "getDelivery", idOf(c)));
}

export async function retry(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const delivery = await askOutbox(c.env, endpoint.id, "retryDelivery", idOf(c));
  await askForSweep(c.env, endpoint.id);
  return c.json(delivery);
}

export async function retryDead(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const which = await readInput(c, bulkRetrySchema, "invalid_retry");
  const retried = await askOutbox(c.env, endpoint.id, "retryDead", which);
  await askForSweep(c.env, endpoint.id);
  return c.json({ retried } satisfies Retried);
}
