import * as z from "zod";
import { nameSchema, urlSchema } from "./text.ts";

export const MAX_ALERTS = 20;
export const MAX_CHANNELS = 10;

const DAY_MINUTES = 24 * 60;

const alertTypeSchema = z.enum([
  "failure_rate",
  "p95_latency",
  "volume_drop",
  "dead_letters",
  "incident_opened",
  "shape_drift",
]);

const settingsSchema = z.strictObject({
  name: nameSchema.nullable(),
  threshold: z.number().positive().describe("It fires at this value or above: a percentage, milliseconds or a count."),
  window_minutes: z.int().min(5).max(DAY_MINUTES),
  cooldown_minutes: z
    .int()
    .min(0)
    .max(7 * DAY_MINUTES)
    .describe("The least time between two notices that it fires."),
  channel_ids: z.array(z.uuid()).max(100).nullable().describe("Null stands for all the endpoint's channels."),
  enabled: z.boolean(),
});

export const alertChangesSchema = settingsSchema.partial().meta({ id: "AlertChanges" });

export const newAlertSchema = settingsSchema.partial().extend({ type: alertTypeSchema }).meta({ id: "NewAlert" });

export const alertSchema = z
  .object({
    id: z.uuid(),
    type: alertTypeSchema,
    created_at: z.iso.datetime(),
    ...settingsSchema.shape,
    state: z.enum(["ok", "firing"]),
    value: z.number().nullable().describe("As last evaluated; null if there was too little to go by."),
    evaluated_at: z.iso.datetime().nullable(),
    notified_at: z.iso.datetime().nullable().describe("When it last had channels told that it fires."),
  })
  .meta({ id: "Alert" });

export const newChannelSchema = z
  .discriminatedUnion("type", [
    z.strictObject({ type: z.literal("webhook"), url: urlSchema }),
    z.strictObject({ type: z.literal("email"), to: z.email().max(254) }),
  ])
  .meta({ id: "NewChannel" });

export const noticeResultSchema = z
  .object({ at: z.iso.datetime(), ok: z.boolean(), message: z.string().describe("What became of it, in a sentence.") })
  .meta({ id: "NoticeResult" });

export const channelSchema = z
  .object({
    id: z.uuid(),
    created_at: z.iso.datetime(),
    type: z.enum(["webhook", "email"]),
    url: z.string().nullable(),
    to: z.string().nullable(),
    last_result: noticeResultSchema.nullable(),
  })
  .meta({ id: "Channel" });

export const createdChannelSchema = channelSchema
  .extend({ secret: z.string().nullable().describe("Signs a webhook channel's notices. Shown once.") })
  .meta({ id: "CreatedChannel" });

export const noticeSchema = z
  .object({
    id: z.uuid().describe("The same on every attempt."),
    type: z.enum(["alert.fired", "alert.resolved", "alert.test"]),
    created_at: z.iso.datetime(),
    text: z.string().describe("All of it, for a person to read."),
    reminder: z.boolean().describe("It tells of a firing that was told before."),
    value: z.number().nullable(),
    alert: alertSchema.nullable().describe("The rule as it was then. A test has none."),
    endpoint: z.object({ id: z.uuid(), name: z.string().nullable() }),
    dashboard_url: z.string(),
  })
  .meta({ id: "Notice" });

export type Notice = z.infer<typeof noticeSchema>;
export type AlertType = z.infer<typeof alertTypeSchema>;
export type AlertChanges = z.infer<typeof alertChangesSchema>;
export type NewAlert = z.infer<typeof newAlertSchema>;
export type Alert = z.infer<typeof alertSchema>;
export type NewChannel = z.infer<typeof newChannelSchema>;
export type NoticeResult = z.infer<typeof noticeResultSchema>;
export type Channel = z.infer<typeof channelSchema>;
export type CreatedChannel = z.infer<typeof createdChannelSchema>;
