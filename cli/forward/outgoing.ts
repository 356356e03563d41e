import { editedHeaders } from "../../core/replay/edit.ts";
import { isLoopback } from "../../core/wire/loopback.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import type { Header } from "../header-option.ts";

/** A request as it goes to the target. `path` is raw, with its query. */
export interface Outgoing {
  method: string;
  path: string;
  headers: Map<string, string>;
  body: Uint8Array;
}

interface Route {
  target: URL;
  hookUrl: string;
  /** An empty value removes the header. */
  extraHeaders: Header[];
}

export function outgoingOf(request: CapturedRequest, body: Uint8Array, route: Route): Outgoing {
  const { target, hookUrl, extraHeaders } = route;
  const headers = new Map(Object.entries(editedHeaders(request.headers, {})));
  headers.set("hookdiff-original-url", originalUrl(request, new URL(hookUrl)));
  headers.set("hookdiff-request-id", request.id);
  if (target.username) {
    const credentials = decodeURIComponent(`${target.username}:${target.password}`);
    headers.set("authorization", `Basic ${Buffer.from(credentials).toString("base64")}`);
  }
  for (const [name, value] of extraHeaders) {
    if (value === "") headers.delete(name);
    else headers.set(name, value);
  }

  const path = request.path === "" ? target.pathname : target.pathname.replace(/\/$/, "") + request.path;
  const query = [target.search.slice(1), request.query].filter(Boolean).join("&");
  return { method: request.method, path: query ? `${path}?${query}` : path, headers, body };
}

/** Through a tunnel, the sender used another host than ours, and nothing but HTTPS leads into one. */
function originalUrl({ headers, path, query }: CapturedRequest, hook: URL): string {
  const host = headers.host ?? hook.host;
  const isOurs = host === hook.host || /:\d+$/.test(host) || !isLoopback(hook.hostname);
  return `${isOurs ? hook.protocol : "https:"}//${host}${hook.pathname}${path.slice(1)}${query && `?${query}`}`;
}
