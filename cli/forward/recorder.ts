import { setTimeout as sleep } from "node:timers/promises";
import type { EndpointClient } from "../../core/client/client.ts";
import { fitReply } from "../../core/client/fit-reply.ts";
import { MAX_REPLIES, MAX_REPLIES_BYTES } from "../../core/wire/limits.ts";
import type { NumberedReply } from "../../core/wire/reply.ts";
import { warn } from "../terminal.ts";
import { replyOf } from "./report.ts";
import type { Attempt } from "./target.ts";

export interface Recorder {
  /** Resolves once there is room for another, so that recording neither holds up each request nor piles up. */
  record(seq: number, attempt: Attempt): Promise<void>;
  finish(): Promise<unknown>;
}

/** Between two calls, so that in a catch-up each takes many replies. */
const GATHER_MS = 30;

const MAX_WAITING_BATCHES = 2;

/** One call at a time, so that the reply to a retry is not overtaken by the one before it. */
export function createRecorder(client: EndpointClient, target: string): Recorder {
  const waiting: { replies: NumberedReply[]; bytes: number }[] = [];
  let sending: Promise<void> | undefined;
  let hasWarned = false;

  async function sendAll(): Promise<void> {
    for (let batch = waiting.shift(); batch; batch = waiting.shift()) {
      await client.recordReplies(batch.replies).catch((error: Error) => {
        if (!hasWarned) warn(`A reply was not recorded. ${error.message}`);
        hasWarned = true;
      });
      if (waiting.length < MAX_WAITING_BATCHES) await sleep(GATHER_MS);
    }
    sending = undefined;
  }

  return {
    async record(seq, attempt) {
      const reply = { seq, ...fitReply({ target, ...replyOf(attempt) }) };
      const bytes = Buffer.byteLength(JSON.stringify(reply)) + 1;
      let batch = waiting.at(-1);
      if (!batch || batch.replies.length === MAX_REPLIES || batch.bytes + bytes > MAX_REPLIES_BYTES) {
        if (waiting.length >= MAX_WAITING_BATCHES) await sending;
        batch = { replies: [], bytes: "[]".length };
        waiting.push(batch);
      }
      batch.replies.push(reply);
      batch.bytes += bytes;
      sending ??= sendAll();
    },
    finish: async () => sending,
  };
}
