import { STATUS_CODES } from "node:http";
import type { EndpointClient } from "../../core/client/client.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { requestLine } from "../request-line.ts";
import { type Line, warn } from "../terminal.ts";
import { isError } from "./deliver.ts";
import type { Attempt } from "./target.ts";

export function attemptLine(request: CapturedRequest, attempt: Attempt, isLast: boolean): Line {
  const answer = attempt.outcome === "answered" ? attempt : undefined;
  const isRedirect = answer && answer.status >= 300 && answer.status < 400;
  const parts = [
    requestLine(request),
    attempt.outcome === "answered"
      ? `→ ${attempt.status} ${STATUS_CODES[attempt.status] ?? ""}`.trim()
      : `→ ${attempt.reason}`,
    `${attempt.durationMs} ms`,
    isRedirect && answer.headers.location && `to ${answer.headers.location} (not followed)`,
    !isLast && "(will retry)",
  ];
  return {
    text: parts.filter(Boolean).join("  "),
    colour: isError(attempt) ? "red" : isRedirect ? "yellow" : undefined,
  };
}

export function attemptJson(
  { id, seq, method, path, event_type }: CapturedRequest,
  attempt: Attempt,
  isLast: boolean,
): Line {
  const { status, error, duration_ms, headers } = replyOf(attempt);
  const outcome = { status, error, duration_ms, location: headers.location ?? null, will_retry: !isLast };
  return { text: JSON.stringify({ type: "forwarded", id, seq, method, path, event_type, ...outcome }) };
}

function replyOf(attempt: Attempt) {
  const duration_ms = attempt.durationMs;
  if (attempt.outcome !== "answered") {
    return {
      status: null,
      error: attempt.reason,
      duration_ms,
      headers: {} as Record<string, string>,
      body: "",
      body_truncated: false,
    };
  }
  // Whoever can read the endpoint can read the reply, and a session of the app's is not theirs to have.
  const { "set-cookie": _, ...headers } = attempt.headers;
  return {
    status: attempt.status,
    error: null,
    duration_ms,
    headers,
    body: attempt.body,
    body_truncated: attempt.isCut,
  };
}

export interface Recorder {
  /** Resolves once there is room for another, so that recording neither holds up each request nor piles up. */
  record(seq: number, attempt: Attempt): Promise<void>;
  finish(): Promise<unknown>;
}

const MAX_RECORDING = 8;

export function createRecorder(client: EndpointClient, target: string): Recorder {
  const pending = new Map<number, Promise<void>>();
  let hasWarned = false;

  function onFailure(error: Error & { code?: string }): void {
    if (!hasWarned && error.code !== "request_not_found") warn(`A reply was not recorded. ${error.message}`);
    hasWarned = true;
  }

  return {
    async record(seq, attempt) {
      // The reply to a retry must not be overtaken by the one before it.
      await pending.get(seq);
      const recorded = client.recordReply(seq, { target, ...replyOf(attempt) }).catch(onFailure);
      pending.set(
        seq,
        recorded.finally(() => pending.delete(seq)),
      );
      if (pending.size >= MAX_RECORDING) await Promise.race(pending.values());
    },
    finish: () => Promise.all(pending.values()),
  };
}
