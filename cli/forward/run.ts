import { setTimeout as sleep } from "node:timers/promises";
import { bytesOf } from "../../core/client/content.ts";
import { MAX_LIVE_RESPONSE_BYTES, MAX_REPLY_BODY_LENGTH } from "../../core/wire/limits.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { openEndpoint } from "../endpoint.ts";
import { afterFrom, type Following, whileFollowing } from "../following/following.ts";
import type { FollowingOptions } from "../following/options.ts";
import type { Header } from "../header-option.ts";
import { type Line, print, warn } from "../terminal.ts";
import { openCursor } from "./cursor.ts";
import { deliver } from "./deliver.ts";
import { outgoingOf } from "./outgoing.ts";
import { createRecorder, type Recorder } from "./recorder.ts";
import { attemptJson, attemptLine } from "./report.ts";
import { deservesSigning, resigned } from "./resign.ts";
import { release, respond } from "./respond.ts";
import { isWanted, passOver, refuseTheUnworkable, resumeAfter } from "./rules.ts";
import { openTarget } from "./target.ts";

export interface ForwardOptions extends FollowingOptions {
  to: URL;
  header?: Header[];
  timeout?: number;
  retry?: number | true;
  insecure?: boolean;
  resign?: boolean;
}

const DEFAULT_TIMEOUT_MS = 30_000;
const LAST_REPLIES_MS = 2000;

/** Without its password and query, which may be secrets. */
const shown = (target: URL) => target.origin + target.pathname;

export async function run(name: string, options: ForwardOptions): Promise<void> {
  // A client of its own, since the last replies are still recorded after Ctrl-C.
  const recorder = createRecorder(openEndpoint(name, options), shown(options.to));
  await whileFollowing(name, options, (following) => forwardAll(following, recorder, options));
  await Promise.race([recorder.finish(), sleep(LAST_REPLIES_MS)]);
}

async function forwardAll(following: Following, recorder: Recorder, options: ForwardOptions): Promise<void> {
  const { server, endpoint, client, signal, persist } = following;
  const { to: target, header: extraHeaders = [], timeout: timeoutMs = DEFAULT_TIMEOUT_MS, insecure, json } = options;
  await refuseTheUnworkable(following, options);
  const maxReplyBytes = options.respond ? MAX_LIVE_RESPONSE_BYTES : MAX_REPLY_BODY_LENGTH;
  const send = openTarget(target, { timeoutMs, insecure, maxReplyBytes });
  const retries = options.retry === true ? Number.POSITIVE_INFINITY : (options.retry ?? 0);
  const cursor = openCursor(server, endpoint.slug, target);
  const after = afterFrom(options) ?? resumeAfter(cursor, following);
  cursor.save(endpoint.id, Math.min(after, endpoint.last_seq));
  const start = after !== endpoint.last_seq ? `, from #${after + 1}` : "";
  warn(`Forwarding ${endpoint.url} to ${shown(target)}${start}. Press Ctrl-C to stop.`);

  const mayBeWaiting = (seq: number) => options.respond && seq > endpoint.last_seq;
  let hasReader = true;
  async function say(line: Line): Promise<void> {
    hasReader &&= await print([line]);
  }

  async function forward(request: CapturedRequest): Promise<void> {
    const body = await persist(() => bytesOf(client, request));
    const outgoing = outgoingOf(request, body, { target, hookUrl: endpoint.url, extraHeaders });
    const isResigned = options.resign && deservesSigning(request);
    // For each attempt, since a signature ages while the app is down.
    const prepare = () => (isResigned ? persist(() => resigned(client, request.seq, outgoing, target)) : outgoing);
    await deliver(async () => send(await prepare(), signal), {
      retries,
      signal,
      onDown: (reason) =>
        warn(`Waiting for ${shown(target)} (${reason}). #${request.seq} and what follows it are kept.`),
      async onAttempt(attempt, isLast) {
        if (isLast) cursor.save(endpoint.id, request.seq);
        const hasSender = mayBeWaiting(request.seq) && !request.handshake && !request.published;
        if (isLast && hasSender) await respond(client, request.seq, attempt);
        await say((json ? attemptJson : attemptLine)(request, attempt, isLast));
        await recorder.record(request.seq, attempt);
      },
    });
  }

  for await (const step of following.steps(after, "bytes")) {
    if (step.type === "request" && isWanted(step.request, options)) {
      await forward(step.request).catch((error: unknown) => passOver(step.through, error));
    }
    if (step.type === "filtered" && mayBeWaiting(step.through)) await release(client, step.through);
    cursor.save(endpoint.id, step.through);
    if (step.type === "gap" && json)
      await say({ text: JSON.stringify({ type: "gap", from_seq: step.from, to_seq: step.through }) });
    if (!hasReader) return;
  }
}
