import type { CapturedRequest } from "../wire/request.ts";

type Place = Pick<CapturedRequest, "path" | "query" | "headers">;

function extend(base: string, { path, query }: Place): string {
  const [start, ownQuery] = base.split(/\?(.*)/s) as [string, string?];
  const search = query || ownQuery;
  return (path === "" ? start : start.replace(/\/$/, "") + path) + (search ? `?${search}` : "");
}

/**
 * The URLs that the provider may have called, the likeliest first: the configured one alone, or else the hook URL
 * under the sender's Host. A tunnel hides the scheme, and the hook answers with or without its final slash.
 */
export function signedUrls(request: Place, hookUrl: string, configured: string | undefined): string[] {
  if (configured) return [extend(configured, request)];
  const { protocol, host, pathname } = new URL(hookUrl);
  const bases = [protocol, "https:"].flatMap((scheme) =>
    [pathname, pathname.slice(0, -1)].map((path) => `${scheme}//${request.headers.host ?? host}${path}`),
  );
  return [...new Set(bases.map((base) => extend(base, request)))];
}
