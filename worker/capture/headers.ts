import { configOf } from "../config.ts";
import { holdsKey } from "../endpoints/keys.ts";
import type { Env } from "../env.ts";

/** What Cloudflare, tunnels, load balancers and `wrangler dev` add on the way. A final * stands for any ending. */
const INFRASTRUCTURE = ["x-forwarded-*", "x-real-ip", "x-amzn-*", "cf-*", "cdn-loop", "mf-original-hostname"];

/** Cloudflare Access's session, which a browser adds to a hook that the dashboard sends. */
const ACCESS_COOKIE = /\bCF_Authorization=/;

function matches(name: string, pattern: string): boolean {
  return pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** The headers as the sender wrote them, as far as the runtime lets that be known. */
export function sendersHeaders(request: Request, env: Env): Record<string, string> {
  const dropped = [...INFRASTRUCTURE, ...configOf(env).dropHeaders];
  const headers = new Map(request.headers);
  // Iterating yields each Set-Cookie apart; `get` joins them like any other repeated header.
  if (headers.has("set-cookie")) headers.set("set-cookie", request.headers.get("set-cookie") as string);

  // Cloudflare's edge, which names its location in `colo`, overwrites Accept-Encoding and keeps the original aside.
  const edge = request.cf as IncomingRequestCfProperties | undefined;
  if (edge?.clientAcceptEncoding) headers.set("accept-encoding", edge.clientAcceptEncoding);
  else if (edge?.colo) headers.delete("accept-encoding");

  // Readers and destinations see what is stored, so a key, token or session is dropped, whoever's it is.
  const isKept = ([name, value]: [string, string]) =>
    !holdsKey(value) && !ACCESS_COOKIE.test(value) && !dropped.some((pattern) => matches(name, pattern));
  return Object.fromEntries([...headers].filter(isKept));
}
