import { setTimeout as sleep } from "node:timers/promises";
import { ApiError } from "../../core/client/api-error.ts";
import { bytesOf } from "../../core/client/content.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { openEndpoint } from "../endpoint.ts";
import { Failure } from "../failure.ts";
import { afterFrom, describeGap, type Following, whileFollowing } from "../following/following.ts";
import type { FollowingOptions } from "../following/options.ts";
import type { Header } from "../header-option.ts";
import { type Line, print, warn } from "../terminal.ts";
import { type Cursor, openCursor } from "./cursor.ts";
import { deliver } from "./deliver.ts";
import { outgoingOf } from "./outgoing.ts";
import { attemptJson, attemptLine, createRecorder, type Recorder } from "./report.ts";
import { openTarget } from "./target.ts";

export interface ForwardOptions extends FollowingOptions {
  to: URL;
  header?: Header[];
  timeout?: number;
  retry?: number | true;
  insecure?: boolean;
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
  const { server, endpoint, signal } = following;
  const { to: target, header: extraHeaders = [], timeout: timeoutMs = DEFAULT_TIMEOUT_MS, insecure, json } = options;
  if (`${target.pathname}/`.startsWith(`/hooks/${endpoint.slug}/`) && target.port === new URL(endpoint.url).port) {
    throw new Failure("--to is the endpoint's own URL, so each request would come round again. Give your app's.");
  }
  const send = openTarget(target, { timeoutMs, insecure });
  const retries = options.retry === true ? Number.POSITIVE_INFINITY : (options.retry ?? 0);
  const cursor = openCursor(server, endpoint.slug, target);
  const after = afterFrom(options) ?? resumeAfter(cursor, following);
  cursor.save(endpoint.id, Math.min(after, endpoint.last_seq));
  const start = after < endpoint.last_seq ? `, from #${after + 1}` : "";
  warn(`Forwarding ${endpoint.url} to ${shown(target)}${start}. Press Ctrl-C to stop.`);

  let hasReader = true;
  async function say(line: Line): Promise<void> {
    hasReader &&= await print([line]);
  }

  async function forward(request: CapturedRequest): Promise<void> {
    const body = await bodyOf(request, following);
    if (!body) return warn(describeGap(request.seq, request.seq));
    const outgoing = outgoingOf(request, body, { target, hookUrl: endpoint.url, extraHeaders });
    await deliver(() => send(outgoing, signal), {
      retries,
      signal,
      onDown: (reason) =>
        warn(`Waiting for ${shown(target)} (${reason}). #${request.seq} and what follows it are kept.`),
      async onAttempt(attempt, isLast) {
        if (isLast) cursor.save(endpoint.id, request.seq);
        await say((json ? attemptJson : attemptLine)(request, attempt, isLast));
        await recorder.record(request.seq, attempt);
      },
    });
  }

  for await (const step of following.steps(after)) {
    // An import is history, which nobody expects to reach their app unless they ask for the past.
    if (step.type === "request" && (!step.request.imported || options.from !== undefined)) await forward(step.request);
    else cursor.save(endpoint.id, step.through);
    if (step.type === "gap" && json)
      await say({ text: JSON.stringify({ type: "gap", from_seq: step.from, to_seq: step.through }) });
    if (!hasReader) return;
  }
}

function resumeAfter(cursor: Cursor, { endpoint }: Following): number {
  const saved = cursor.read();
  if (!saved) return endpoint.last_seq;
  if (saved.endpoint_id !== endpoint.id) {
    warn("This is a new endpoint under an old slug, so all its requests count as missed.");
    return 0;
  }
  if (saved.seq > endpoint.last_seq) warn(`The server has gone back from #${saved.seq} to #${endpoint.last_seq}.`);
  return Math.min(saved.seq, endpoint.last_seq);
}

/** Undefined if the request has been deleted since it was listed. */
async function bodyOf(request: CapturedRequest, { client, persist }: Following): Promise<Uint8Array | undefined> {
  try {
    return await persist(() => bytesOf(client, request));
  } catch (error) {
    if (error instanceof ApiError && error.code === "request_not_found") return undefined;
    throw error;
  }
}
