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

/** One call at a time, so that the reply to a retry is not overtaken by the one before it. */
export function createRecorder(client: EndpointClient, target: string): Recorder {
  let gathering: { replies: NumberedReply[]; bytes: number } | undefined;
  let recorded = Promise.resolve();
  let unsent = 0;
  let hasWarned = false;

  async function send(batch: NonNullable<typeof gathering>): Promise<void> {
    if (gathering === batch) gathering = undefined;
    await client.recordReplies(batch.replies).catch((error: Error) => {
      if (!hasWarned) warn(`A reply was not recorded. ${error.message}`);
      hasWarned = true;
    });
    unsent--;
    if (unsent <= 1) await sleep(GATHER_MS);
  }

  return {
    async record(seq, attempt) {
      const reply = { seq, ...fitReply({ target, ...replyOf(attempt) }) };
      const bytes = Buffer.byteLength(JSON.stringify(reply)) + 1;
      if (!gathering || gathering.replies.length === MAX_REPLIES || gathering.bytes + bytes > MAX_REPLIES_BYTES) {
        if (unsent > 2) await recorded;
        const batch = { replies: [], bytes: "[]".length };
        gathering = batch;
        unsent++;
        recorded = recorded.then(() => send(batch));
      }
      gathering.replies.push(reply);
      gathering.bytes += bytes;
    },
    finish: () => recorded,
  };
}
