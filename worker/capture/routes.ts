import type { Next } from "hono";
import type { RouteContext } from "../env.ts";
import { hooksOrigin } from "../http/url.ts";
import { tellHub } from "../hub/calls.ts";
import { handOver } from "../relay/hand-over.ts";
import { withoutOmittedBody } from "../requests/present.ts";
import { liveResponse } from "../responses/live.ts";
import { sendResponse } from "../responses/send.ts";
import { capture, slugOfHook } from "./capture.ts";
import { countingRefusals } from "./refusals.ts";

/** Any page may send a hook. A preflight is the browser's question and not the sender's request, so it is not stored. */
export async function openToBrowsers(c: RouteContext, next: Next): Promise<Response | undefined> {
  const origin = c.req.header("origin");
  if (origin) {
    // Naming the origin lets sendBeacon through, which always asks for credentials. Any sender gets the same answer.
    c.header("access-control-allow-origin", origin);
    c.header("access-control-allow-credentials", "true");
    c.header("access-control-expose-headers", "retry-after, x-ratelimit-limit, x-ratelimit-remaining");
  }
  const method = c.req.header("access-control-request-method");
  if (origin && method && c.req.method === "OPTIONS") {
    c.header("access-control-allow-headers", c.req.header("access-control-request-headers"));
    return c.body(null, 204, { "access-control-allow-methods": method, "access-control-max-age": "7200" });
  }
  await next();
}

export async function captureHook(c: RouteContext): Promise<Response> {
  const invocation = { env: c.env, context: c.executionCtx };
  const captured = await countingRefusals(c, slugOfHook(c.req.raw), capture(c.req.raw, invocation, hooksOrigin(c)));
  const { answer, headers, wait, relayMs, isHandedOff } = captured;
  for (const [name, value] of Object.entries(headers)) c.header(name, value);
  const row = withoutOmittedBody(captured.row);
  const dueAt = Date.now() + (answer.delay_ms ?? 0);
  if (relayMs !== undefined) {
    await handOver(c.env, captured.row, relayMs);
  } else if (wait) {
    const waiting = liveResponse(c.env, row, wait);
    // Even if the sender hangs up, the hub must hear when the wait is over.
    c.executionCtx.waitUntil(waiting);
    const response = await waiting;
    if (response) return sendResponse(c, response);
  } else if (!isHandedOff) {
    c.executionCtx.waitUntil(tellHub(c.env, row.endpoint_id, (hub) => hub.requestsReceived([row])));
  }
  if (answer.delay_ms) await scheduler.wait(Math.max(dueAt - Date.now(), 0));
  return sendResponse(c, answer);
}
