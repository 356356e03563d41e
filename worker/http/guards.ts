import type { Next } from "hono";
import { isLoopback } from "../../core/wire/loopback.ts";
import { configOf } from "../config.ts";
import { isLocal, type RouteContext } from "../env.ts";
import { Refusal } from "./refusal.ts";
import { calledOrigin } from "./url.ts";

const FORWARDING_HEADER = /^(?:forwarded|via|x-forwarded-.*|x-real-ip|x-original-host|cf-ray|cdn-loop)$/;

function isFromThisMachine({ url, headers }: Request): boolean {
  return (
    isLoopback(new URL(url).hostname) &&
    isLoopback(headers.get("cf-connecting-ip") ?? "localhost") &&
    ![...headers.keys()].some((name) => FORWARDING_HEADER.test(name))
  );
}

/** Local endpoints are open to whoever knows a slug, so a tunnel or a rebound DNS name must not reach them. */
export function guardHost(c: RouteContext, next: Next): Promise<void> {
  if (!isLocal(c.env) || isFromThisMachine(c.req.raw)) return next();
  const message =
    "In local mode the dashboard and the API answer only on localhost, and not through a proxy or tunnel.";
  throw new Refusal(403, "local_only", message);
}

/** A proxy in front may end TLS, so a page on HTTPS is the server's own whatever scheme the Worker sees. */
function isForeignOrigin(c: RouteContext, origin: string | undefined): origin is string {
  const own = [calledOrigin(c), `https://${new URL(c.req.url).host}`, configOf(c.env).publicBaseUrl];
  return origin !== undefined && !own.includes(origin);
}

/** True of any client but a browser that acts for another origin. A browser leaves `Origin` out of a plain GET. */
export function isFromOwnPage(c: RouteContext): boolean {
  return !isForeignOrigin(c, c.req.header("origin")) && !/-site$/.test(c.req.header("sec-fetch-site") ?? "");
}

/** A foreign page may not write or open a socket, and its browser keeps it from reading, unless it is listed. */
export async function guardOrigin(c: RouteContext, next: Next): Promise<Response | undefined> {
  const origin = c.req.header("origin");
  const isForeign = isForeignOrigin(c, origin);
  const isSocket = c.req.path.startsWith("/ws/");
  const isListed = isForeign && configOf(c.env).allowedOrigins.includes(origin);

  if (isForeign && !isListed && (isSocket || !["GET", "HEAD"].includes(c.req.method))) {
    throw new Refusal(
      403,
      "origin_not_allowed",
      "This request comes from a page whose origin is not in ALLOWED_ORIGINS.",
    );
  }
  if (isListed && !isSocket) {
    c.header("access-control-allow-origin", origin);
    c.header("access-control-expose-headers", "link, x-total-count, retry-after");
    c.header("vary", "origin");
    if (c.req.method === "OPTIONS") {
      return c.body(null, 204, {
        "access-control-allow-methods": "GET, POST, PUT, PATCH, DELETE",
        "access-control-allow-headers": "authorization, content-type, last-event-id",
        "access-control-max-age": "7200",
      });
    }
  }
  await next();
}
