import { type Connection, type EndpointClient, endpointClient } from "../core/client/client.ts";
import { Failure } from "./failure.ts";
import { setUpNetwork } from "./network.ts";
import { type ConnectionOptions, DEFAULT_SERVER, isUrl } from "./options.ts";

/** The slug in a hook URL, an API URL or the address of an endpoint's page. */
const SLUG_IN_PATH = /^\/(?:hooks\/|api\/endpoints\/)?([^/]*)/;

function parseUrl(text: string): URL {
  if (isUrl(text) && URL.canParse(text)) return new URL(text);
  throw new Failure(`"${text}" is not a server's address. Write it like ${DEFAULT_SERVER}.`);
}

/** `endpoint` is a slug, or a URL, which names its own server. */
export function locateEndpoint(endpoint: string, { server, key }: ConnectionOptions): Connection & { slug: string } {
  const url = parseUrl(isUrl(endpoint) ? endpoint : server || DEFAULT_SERVER);
  const slug = isUrl(endpoint) ? SLUG_IN_PATH.exec(url.pathname)?.[1] : endpoint;
  if (!slug) throw new Failure(`The URL names no endpoint. Write it like ${url.origin}/hooks/SLUG/.`);
  setUpNetwork();
  return { server: url.origin, key: key?.trim(), slug };
}

export function openEndpoint(endpoint: string, options: ConnectionOptions): EndpointClient {
  const { slug, ...connection } = locateEndpoint(endpoint, options);
  return endpointClient(connection, slug);
}
