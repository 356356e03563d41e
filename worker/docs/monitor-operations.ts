import type { RouteConfig } from "@asteasolutions/zod-to-openapi";
import * as z from "zod";
import {
  alertChangesSchema,
  alertSchema,
  channelSchema,
  createdChannelSchema,
  newAlertSchema,
  newChannelSchema,
  noticeResultSchema,
} from "../../core/wire/alert.ts";
import { incidentSchema, incidentsQuerySchema } from "../../core/wire/incident.ts";
import { statsQuerySchema, statsSchema } from "../../core/wire/stats.ts";
import { ENDPOINT, gone, json, operation, page, slug } from "./operation.ts";

const ALERTS = `${ENDPOINT}alerts/`;
const CHANNELS = `${ENDPOINT}channels/`;
const slugAndUuid = slug.extend({ id: z.uuid() });

export const MONITOR_OPERATIONS: RouteConfig[] = [
  operation("getStats", "get", `${ENDPOINT}stats/`, "Read counts and timings over a window", {
    access: "observer",
    request: { params: slug, query: statsQuerySchema },
    responses: { 200: json(statsSchema, "The totals, and the same figures for each step of time.") },
  }),
  operation("listIncidents", "get", `${ENDPOINT}incidents/`, "List incidents, newest first", {
    access: "observer",
    request: { params: slug, query: incidentsQuerySchema },
    responses: page(incidentSchema),
  }),
  operation("resolveIncident", "post", `${ENDPOINT}incidents/{id}/resolve/`, "Resolve an incident by hand", {
    access: "owner",
    request: { params: slugAndUuid },
    responses: { 200: json(incidentSchema, "The incident, unchanged if it was resolved already.") },
  }),
  operation("listAlerts", "get", ALERTS, "List alert rules, oldest first", {
    access: "observer",
    request: { params: slug },
    responses: { 200: json(z.array(alertSchema), "All of them.") },
  }),
  operation("addAlert", "post", ALERTS, "Add an alert rule", {
    access: "owner",
    request: { params: slug, body: json(newAlertSchema, "Its settings. Each type has defaults.") },
    responses: { 201: json(alertSchema, "The rule, evaluated once.") },
  }),
  operation("changeAlert", "patch", `${ALERTS}{id}/`, "Change an alert rule", {
    access: "owner",
    request: { params: slugAndUuid, body: json(alertChangesSchema, "The settings to change.") },
    responses: { 200: json(alertSchema, "The rule, evaluated anew.") },
  }),
  operation("deleteAlert", "delete", `${ALERTS}{id}/`, "Delete an alert rule", {
    access: "owner",
    request: { params: slugAndUuid },
    responses: gone,
  }),
  operation("listChannels", "get", CHANNELS, "List channels, oldest first", {
    access: "owner",
    request: { params: slug },
    responses: { 200: json(z.array(channelSchema), "All of them.") },
  }),
  operation("addChannel", "post", CHANNELS, "Add a channel for notices", {
    access: "owner",
    request: { params: slug, body: json(newChannelSchema, "A webhook's URL, or an e-mail address.") },
    responses: { 201: json(createdChannelSchema, "The channel, with a webhook's secret.") },
  }),
  operation("deleteChannel", "delete", `${CHANNELS}{id}/`, "Delete a channel and the notices that wait for it", {
    access: "owner",
    request: { params: slugAndUuid },
    responses: gone,
  }),
  operation("testChannel", "post", `${CHANNELS}{id}/test/`, "Send a test notice", {
    access: "owner",
    request: { params: slugAndUuid },
    responses: { 200: json(noticeResultSchema, "What became of it, whether or not it got through.") },
  }),
];
