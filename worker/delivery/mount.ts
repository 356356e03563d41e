import type { Hono } from "hono";
import type { Env } from "../env.ts";
import * as deliveries from "./delivery-routes.ts";
import * as destinations from "./destination-routes.ts";

export function mountDelivery(app: Hono<{ Bindings: Env }>, ENDPOINT: string): void {
  app.get(`${ENDPOINT}/destinations`, destinations.list);
  app.post(`${ENDPOINT}/destinations`, destinations.create);
  app.get(`${ENDPOINT}/destinations/:id`, destinations.get);
  app.patch(`${ENDPOINT}/destinations/:id`, destinations.change);
  app.delete(`${ENDPOINT}/destinations/:id`, destinations.remove);
  app.post(`${ENDPOINT}/destinations/:id/secret`, destinations.rotateSecret);
  app.post(`${ENDPOINT}/requests/:id/transform`, destinations.previewTransform);
  app.get(`${ENDPOINT}/deliveries`, deliveries.list);
  app.post(`${ENDPOINT}/deliveries/retry`, deliveries.retryDead);
  app.get(`${ENDPOINT}/deliveries/:id`, deliveries.get);
  app.post(`${ENDPOINT}/deliveries/:id/retry`, deliveries.retry);
}
