import { z } from "zod";
import { replySummarySchema } from "./reply.ts";
import { requestSchema } from "./request.ts";

export const messageSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("request.received"), request: requestSchema }),
  z.object({ type: z.literal("request.replied"), id: z.uuid(), seq: z.int(), reply: replySummarySchema }),
  z.object({ type: z.literal("request.deleted"), id: z.uuid(), seq: z.int() }),
  z.object({ type: z.literal("requests.cleared"), through_seq: z.int() }),
  z
    .object({ type: z.literal("gap"), from_seq: z.int(), to_seq: z.int() })
    .describe("The requests in this range, both ends included, are no longer stored."),
  z.object({ type: z.literal("endpoint.updated") }).describe("The settings changed. Read the endpoint again."),
  z.object({ type: z.literal("endpoint.deleted") }),
  z.object({ type: z.literal("pong") }),
]);

export type Message = z.infer<typeof messageSchema>;
