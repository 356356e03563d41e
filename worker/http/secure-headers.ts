import type { Next } from "hono";
import type { RouteContext } from "../env.ts";

/** A route may set its own. The dashboard does so for the first two. */
const DEFAULTS = Object.entries({
  "content-security-policy": "default-src 'none'; frame-ancestors 'none'; sandbox",
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  // A dashboard address holds a slug.
  "referrer-policy": "no-referrer",
  "cross-origin-opener-policy": "same-origin",
  "x-robots-tag": "noindex",
});

export async function secureHeaders(c: RouteContext, next: Next): Promise<void> {
  await next();
  if (c.res.status === 101) return;
  const { headers } = c.res;
  for (const [name, value] of DEFAULTS) if (!headers.has(name)) headers.set(name, value);
}
