import { type EndpointClient, endpointClient } from "../core/client/client.ts";
import { Failure } from "./failure.ts";
import { type ConnectionOptions, DEFAULT_SERVER } from "./options.ts";

/** The slug in a hook URL, an API URL or the address of an endpoint's page. */
const SLUG_IN_PATH = /^\/(?:hooks\/|api\/endpoints\/)?([^/]*)/;

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

function parseUrl(text: string): URL {
  if (isUrl(text) && URL.canParse(text)) return new URL(text);
  throw new Failure(`"${text}" is not a server's address. Write it like ${DEFAULT_SERVER}.`);
}

/** `endpoint` is a slug, or a URL, which names its own server. */
export function openEndpoint(endpoint: string, { server, key }: ConnectionOptions): EndpointClient {
  const url = parseUrl(isUrl(endpoint) ? endpoint : server || DEFAULT_SERVER);
  const slug = isUrl(endpoint) ? SLUG_IN_PATH.exec(url.pathname)?.[1] : endpoint;
  if (!slug) throw new Failure(`The URL names no endpoint. Write it like ${url.origin}/hooks/SLUG/.`);
  return endpointClient({ server: url.origin, key: key?.trim() }, slug);
}
