import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { RouteContext } from "../env.ts";
import { isFromOwnPage } from "../http/guards.ts";
import { calledOrigin } from "../http/url.ts";

const NAME = "hookdiff_session";

export const SESSION_SECONDS = 30 * 24 * 3600;

/** Over HTTPS it is a `__Host-` cookie, which no other host of the site can set. */
function prefixOf(c: RouteContext): "host" | undefined {
  return calledOrigin(c).startsWith("https:") ? "host" : undefined;
}

/** A browser adds it to other pages' requests too, so it counts only from the dashboard's own origin. */
export function sessionCookie(c: RouteContext): string | undefined {
  return isFromOwnPage(c) ? getCookie(c, NAME, prefixOf(c)) : undefined;
}

export function setSessionCookie(c: RouteContext, secret: string): void {
  setCookie(c, NAME, secret, { prefix: prefixOf(c), httpOnly: true, sameSite: "Lax", maxAge: SESSION_SECONDS });
}

export function clearSessionCookie(c: RouteContext): void {
  deleteCookie(c, NAME, { prefix: prefixOf(c) });
}
