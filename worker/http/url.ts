import type { RouteContext } from "../env.ts";

/** The path and query as they stand. `URL` would escape some of their characters. */
export function splitUrl(url: string): { path: string; query: string } {
  const target = url.slice(url.indexOf("/", "https://".length));
  const cut = target.includes("?") ? target.indexOf("?") : target.length;
  return { path: target.slice(0, cut), query: target.slice(cut + 1) };
}

/** The origin that the caller used, which behind a proxy that ends TLS is not the one that the Worker sees. */
export function publicOrigin(c: RouteContext): string {
  const { origin, host } = new URL(c.req.url);
  return c.req.header("x-forwarded-proto") === "https" ? `https://${host}` : origin;
}

export function hookUrlOf(origin: string, slug: string): string {
  return `${origin}/hooks/${slug}/`;
}
