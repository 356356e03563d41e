import { configOf } from "../config.ts";
import type { RouteContext } from "../env.ts";

/** The path and query as they stand. `URL` would escape some of their characters. */
export function splitUrl(url: string): { path: string; query: string } {
  const target = url.slice(url.indexOf("/", "https://".length));
  const cut = target.includes("?") ? target.indexOf("?") : target.length;
  return { path: target.slice(0, cut), query: target.slice(cut + 1) };
}

/** The origin that the caller used, which behind a proxy that ends TLS is not the one that the Worker sees. */
export function calledOrigin(c: RouteContext): string {
  const { origin, host } = new URL(c.req.url);
  return c.req.header("x-forwarded-proto") === "https" ? `https://${host}` : origin;
}

/** The origin to show in any address of the dashboard or the API. */
export function publicOrigin(c: RouteContext): string {
  return configOf(c.env).publicBaseUrl ?? calledOrigin(c);
}

/** The origin to show in a hook URL, which may be a tunnel's. */
export function hooksOrigin(c: RouteContext): string {
  return configOf(c.env).hooksBaseUrl ?? calledOrigin(c);
}

export function hookUrlOf(origin: string, slug: string): string {
  return `${origin}/hooks/${slug}/`;
}
