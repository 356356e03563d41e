import type { RouteContext } from "./env.ts";
import { Refusal } from "./http/refusal.ts";

/** web/pages/_headers repeats this for a host that serves the files without the Worker. */
const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export async function serveDashboard(c: RouteContext): Promise<Response> {
  const headers = new Headers();
  const known = c.req.header("if-none-match");
  if (known) headers.set("if-none-match", known);
  const file = await c.env.ASSETS.fetch(c.req.url, { headers, redirect: "manual" });
  if (file.status === 404) {
    throw new Refusal(503, "dashboard_not_built", "The dashboard is not built. Run `npm run build`.");
  }

  // The page stands in for every missing file, and must not be cached for a year under a script's name.
  const isHashed = c.req.path.startsWith("/assets/");
  if (isHashed && /html/.test(String(file.headers.get("content-type")))) {
    throw new Refusal(404, "not_found", "This file is not part of the dashboard. Reload the page.");
  }

  const response = new Response(file.body, file);
  response.headers.set("content-security-policy", PAGE_POLICY);
  response.headers.set("cache-control", isHashed ? "public, max-age=31536000, immutable" : "no-cache");
  return response;
}
