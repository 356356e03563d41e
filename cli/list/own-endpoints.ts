import type { ApiError } from "../../core/client/api-error.ts";
import type { Connection } from "../../core/client/call.ts";
import { endpointClient, listEndpoints } from "../../core/client/client.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import { forgetKey, savedKeys } from "../keys.ts";

interface OwnEndpoints {
  /** The newest first. */
  endpoints: Endpoint[];
  /** The slugs whose saved keys open nothing. */
  missing: string[];
  /** The other servers that keys are saved for. */
  elsewhere: string[];
}

const AT_ONCE = 8;

/** The key of a missing endpoint is kept, since the server may only have been started on another data folder. */
export async function ownEndpoints(connection: Connection): Promise<OwnEndpoints> {
  const { server } = connection;
  const saved = savedKeys();
  const found = new Map((await listEndpoints(connection)).map((endpoint) => [endpoint.slug, endpoint]));
  const missing: string[] = [];
  const queue = saved.filter((entry) => entry.server === server).values();

  async function lookUp(): Promise<void> {
    for (const { slug, key } of queue) {
      try {
        found.set(slug, await endpointClient({ ...connection, key }, slug).get());
      } catch (error) {
        const { code } = error as ApiError;
        // An account's endpoint whose key was rotated opens with the token, once the old key is out of the way.
        if (code === "endpoint_expired" || (code === "key_invalid" && found.has(slug))) forgetKey(server, slug);
        else if (code === "endpoint_not_found" || code === "key_invalid") missing.push(slug);
        else throw error;
      }
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, lookUp));

  return {
    endpoints: [...found.values()].sort((a, b) => b.created_at.localeCompare(a.created_at)),
    missing: missing.sort(),
    elsewhere: [...new Set(saved.map((entry) => entry.server))].filter((other) => other !== server).sort(),
  };
}
