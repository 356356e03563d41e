import type { SignedRequest } from "../signatures/scheme.ts";
import { PER_CONNECTION } from "../wire/per-connection.ts";
import type { ReplayOptions } from "../wire/replay.ts";

export function inLowerCase<Value>(headers: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

/** A stored request's headers for a new connection, with the edits made. Null removes a header. */
export function editedHeaders(
  stored: Record<string, string>,
  { headers = {}, body }: Pick<ReplayOptions, "headers" | "body">,
): SignedRequest["headers"] {
  const named = (stored.connection ?? "").split(",").map((name) => name.trim().toLowerCase());
  const outdated = body === undefined ? named : [...named, "content-encoding"];
  const kept = Object.entries(stored).filter(([name]) => !outdated.includes(name));
  // An edited body is sent as UTF-8, whatever the stored one was in.
  const type = body !== undefined && stored["content-type"]?.replace(/(;\s*charset=)[^;]*/i, "$1utf-8");
  const merged = Object.entries({
    ...Object.fromEntries(kept),
    ...(type && { "content-type": type }),
    ...inLowerCase(headers),
  });
  const isSent = (header: [string, string | null]): header is [string, string] =>
    header[1] !== null && header[0] !== "host" && !PER_CONNECTION.includes(header[0]);
  return Object.fromEntries(merged.filter(isSent));
}
