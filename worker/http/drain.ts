import type { Next } from "hono";
import type { RouteContext } from "../env.ts";

/** Cloudflare's edge refuses a larger body itself, on the Free and Pro plans. */
const MAX_DRAIN_BYTES = 100 * 1024 * 1024;
const MAX_DRAIN_MS = 3000;

/** A sender that is still writing when it is refused sees a broken pipe in place of the reason. */
export async function drainRefused(c: RouteContext, next: Next): Promise<void> {
  await next();
  const body = c.res.status >= 400 && c.req.raw.body;
  if (!body) return;

  let timer: ReturnType<typeof setTimeout> | undefined;
  const deadline = new Promise((resolve) => {
    timer = setTimeout(resolve, MAX_DRAIN_MS);
  });
  await Promise.race([discard(body), deadline]);
  clearTimeout(timer);
}

async function discard(body: ReadableStream<Uint8Array>): Promise<void> {
  let size = 0;
  try {
    for await (const part of body) {
      size += part.length;
      if (size > MAX_DRAIN_BYTES) return;
    }
  } catch {
    // The sender has hung up.
  }
}
