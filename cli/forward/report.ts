import { STATUS_CODES } from "node:http";
import type { NewReply } from "../../core/wire/reply.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { requestLine } from "../request-line.ts";
import type { Line } from "../terminal.ts";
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

export function replyOf(attempt: Attempt): Omit<NewReply, "target"> {
  const duration_ms = attempt.durationMs;
  if (attempt.outcome !== "answered") {
    return {
      status: null,
      error: attempt.reason,
      duration_ms,
      headers: {},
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
