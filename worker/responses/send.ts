import type { StatusCode } from "hono/utils/http-status";
import type { Answer } from "../../core/responses/configured.ts";
import { guardHeaders } from "../../core/responses/guard.ts";
import type { HookResponse } from "../../core/wire/response.ts";
import type { RouteContext } from "../env.ts";

const BODILESS = [204, 205, 304];

/** Every answer to a stored hook leaves through here. `secureHeaders` then adds the sandbox and `nosniff`. */
export function sendResponse(c: RouteContext, { status, headers, body }: Answer | HookResponse): Response {
  const head = c.newResponse(null, status as StatusCode, guardHeaders(headers));
  // The runtime would otherwise compress a body that already is as its Content-Encoding says.
  return new Response(BODILESS.includes(status) ? null : body, { status, headers: head.headers, encodeBody: "manual" });
}
