import type { Next } from "hono";
import { configOf } from "../config.ts";
import type { RouteContext } from "../env.ts";
import { Refusal } from "../http/refusal.ts";

/**
 * Where Cloudflare Access stands in front, lets in only what came through it. The Worker has other addresses, such as
 * its own on workers.dev, so that is proved by Access's signature and never assumed.
 */
export async function guardGate(c: RouteContext, next: Next): Promise<void> {
  const { access } = configOf(c.env);
  if (access) {
    const assertion = c.req.header("cf-access-jwt-assertion");
    if (!assertion) {
      const message = "This server is behind Cloudflare Access. Use the address that Access protects.";
      throw new Refusal(403, "access_required", message);
    }
    await (await import("./assertion.ts")).verifyAssertion(assertion, access);
  }
  await next();
}
