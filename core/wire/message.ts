import * as z from "zod";
import { alertSchema } from "./alert.ts";
import { deliverySchema } from "./delivery.ts";
import { errorSchema } from "./error.ts";
import { incidentSchema } from "./incident.ts";
import { replySummarySchema } from "./reply.ts";
import { requestSchema } from "./request.ts";

export const messageSchema = z.discriminatedUnion("type", [
  z
    .object({
      type: z.literal("request.received"),
      request: requestSchema,
      decoded_base64: z.string().optional().describe("Of a compressed body that is only relayed."),
    })
    .describe("A request was stored."),
  z
    .object({ type: z.literal("request.replied"), id: z.uuid(), seq: z.int(), reply: replySummarySchema })
    .describe("An app's reply was recorded on a request."),
  z
    .object({ type: z.literal("request.responded"), id: z.uuid(), seq: z.int(), response_status: z.int() })
    .describe("A responder's answer went to the sender, in place of the configured one."),
  z.object({ type: z.literal("request.deleted"), id: z.uuid(), seq: z.int() }).describe("A request was deleted."),
  z
    .object({ type: z.literal("requests.cleared"), through_seq: z.int() })
    .describe("Every request up to this one was deleted."),
  z
    .object({ type: z.literal("requests.removed"), seqs: z.array(z.int()) })
    .describe("Retention removed these, and spared an older request that is still to be delivered."),
  z.object({ type: z.literal("requests.rechecked") }).describe("Recent signatures were checked again. Read them anew."),
  z
    .object({ type: z.literal("gap"), from_seq: z.int(), to_seq: z.int() })
    .describe("The requests in this range, both ends included, are no longer stored."),
  z
    .object({ type: z.literal("delivery.updated"), delivery: deliverySchema })
    .describe("For owners: a delivery was made, or its status changed."),
  z
    .object({ type: z.literal("destinations.updated") })
    .describe("For owners: a destination, its breaker or many of its deliveries changed. Read them anew."),
  z
    .object({ type: z.literal("incident.updated"), incident: incidentSchema })
    .describe("For owners: an incident opened, changed or was resolved."),
  z.object({ type: z.literal("alert.updated"), alert: alertSchema }).describe("For owners: a rule fired or resolved."),
  z.object({ type: z.literal("endpoint.updated") }).describe("The settings changed. Read the endpoint again."),
  z.object({ type: z.literal("endpoint.deleted") }).describe("The endpoint was deleted. Nothing follows."),
  z.object({ type: z.literal("endpoint.expired") }).describe("The endpoint expired. Nothing follows."),
  z.object({ type: z.literal("pong") }).describe("The answer to a ping."),
]);

export type Message = z.infer<typeof messageSchema>;

export const CHANNELS = ["requests", "deliveries", "incidents"] as const;
const channelsSchema = z.array(z.enum(CHANNELS)).max(CHANNELS.length);

export const subscribeSchema = z
  .strictObject({ type: z.literal("subscribe"), channels: channelsSchema })
  .describe("Replaces the account's socket's channels. It starts with all three.");

export const subscribeAnswerSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("subscribed"), channels: channelsSchema }).describe("The channels from here on."),
  errorSchema.extend({ type: z.literal("error") }).describe("What was sent was not taken."),
]);

export type Channel = (typeof CHANNELS)[number];
export type SubscribeAnswer = z.infer<typeof subscribeAnswerSchema>;
