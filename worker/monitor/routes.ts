import { alertChangesSchema, newAlertSchema } from "../../core/wire/alert.ts";
import { incidentsQuerySchema } from "../../core/wire/incident.ts";
import { statsQuerySchema } from "../../core/wire/stats.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { idOf, readQuery, readSettings } from "../http/input.ts";
import { tellHub } from "../hub/calls.ts";
import { requireSending } from "../limits/anonymous.ts";
import { answerPage } from "../requests/page.ts";
import { askForSweep } from "../sweep/ask.ts";
import { callMonitor, named } from "./calls.ts";

export async function stats(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "observer");
  const { window } = readQuery(c, statsQuerySchema);
  await tellHub(c.env, endpoint.id, (hub) => hub.learnThrough(endpoint.id, endpoint.last_seq));
  return c.json(await callMonitor(c, endpoint, (monitor) => monitor.stats(window)));
}

export async function listIncidents(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "observer");
  const query = readQuery(c, incidentsQuerySchema);
  const { items, next, total } = await callMonitor(c, endpoint, (monitor) => monitor.incidents(query));
  return answerPage(c, { items: items.map((incident) => JSON.stringify(incident)), next }, total);
}

export async function resolveIncident(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  return c.json(await callMonitor(c, endpoint, (monitor) => monitor.resolveIncident(idOf(c))));
}

export async function listAlerts(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "observer");
  return c.json(await callMonitor(c, endpoint, (monitor) => monitor.alerts()));
}

export async function addAlert(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  requireSending(c.env, endpoint);
  const settings = await readSettings(c, newAlertSchema);
  const id = crypto.randomUUID();
  const alert = await callMonitor(c, endpoint, (monitor) => monitor.addAlert(named(endpoint), id, settings));
  await askForSweep(c.env, endpoint.id);
  return c.json(alert, 201);
}

export async function changeAlert(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  const changes = await readSettings(c, alertChangesSchema);
  const alert = await callMonitor(c, endpoint, (monitor) => monitor.changeAlert(idOf(c), changes));
  if (changes.enabled) await askForSweep(c.env, endpoint.id);
  return c.json(alert);
}

export async function deleteAlert(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  await callMonitor(c, endpoint, (monitor) => monitor.deleteAlert(idOf(c)));
  return c.body(null, 204);
}
