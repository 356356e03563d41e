import type { Hono } from "hono";
import type { Env } from "../env.ts";
import * as channels from "./channels/routes.ts";
import * as monitor from "./routes.ts";

export function mountMonitor(app: Hono<{ Bindings: Env }>, ENDPOINT: string): void {
  app.get(`${ENDPOINT}/stats`, monitor.stats);
  app.get(`${ENDPOINT}/incidents`, monitor.listIncidents);
  app.post(`${ENDPOINT}/incidents/:id/resolve`, monitor.resolveIncident);
  app.get(`${ENDPOINT}/alerts`, monitor.listAlerts);
  app.post(`${ENDPOINT}/alerts`, monitor.addAlert);
  app.patch(`${ENDPOINT}/alerts/:id`, monitor.changeAlert);
  app.delete(`${ENDPOINT}/alerts/:id`, monitor.deleteAlert);
  app.get(`${ENDPOINT}/channels`, channels.list);
  app.post(`${ENDPOINT}/channels`, channels.add);
  app.delete(`${ENDPOINT}/channels/:id`, channels.remove);
  app.post(`${ENDPOINT}/channels/:id/test`, channels.test);
}
