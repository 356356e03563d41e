import type { Next } from "hono";
import type { RouteContext } from "../env.ts";
import { tellHub } from "../hub/calls.ts";
import { withoutOmittedBody } from "../requests/present.ts";
import { capture } from "./capture.ts";

/** Any page may send a hook. A preflight is the browser's question and not the sender's request, so it is not stored. */
export async function openToBrowsers(c: RouteContext, next: Next): Promise<Response | undefined> {
  const origin = c.req.header("origin");
  if (origin) {
    // Naming the origin lets sendBeacon through, which always asks for credentials. The answer holds nothing private.
    c.header("access-control-allow-origin", origin);
    c.header("access-control-allow-credentials", "true");
  }
  const method = c.req.header("access-control-request-method");
  if (origin && method && c.req.method === "OPTIONS") {
    c.header("access-control-allow-headers", c.req.header("access-control-request-headers"));
    return c.body(null, 204, { "access-control-allow-methods": method, "access-control-max-age": "7200" });
  }
  await next();
}

export async function captureHook(c: RouteContext): Promise<Response> {
  const row = withoutOmittedBody(await capture(c.req.raw, c.env));
  c.executionCtx.waitUntil(tellHub(c.env, row.endpoint_id, (hub) => hub.requestReceived(row)));
  return c.json({ success: true });
}
