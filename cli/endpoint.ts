import type { Connection } from "../core/client/call.ts";
import { type EndpointClient, endpointClient } from "../core/client/client.ts";
import { Failure } from "./failure.ts";
import { savedKey } from "./keys.ts";
import { setUpNetwork } from "./network.ts";
import { type ConnectionOptions, DEFAULT_SERVER, isUrl } from "./options.ts";

/** The slug in a hook URL, an API URL or the address of an endpoint's page. */
const SLUG_IN_PATH = /^\/(?:hooks\/|api\/endpoints\/)?([^/]*)/;

function parseUrl(text: string): URL {
  if (isUrl(text) && URL.canParse(text)) return new URL(text);
  throw new Failure(`"${text}" is not a server's address. Write it like ${DEFAULT_SERVER}.`);
}

/** For a command that names no endpoint. */
export function locateServer({ server, key }: ConnectionOptions): Connection {
  const { origin } = parseUrl(server || DEFAULT_SERVER);
  setUpNetwork();
  return { server: origin, key: key?.trim() || undefined };
}

/** `endpoint` is a slug, or a URL, which names its own server. */
export function addressOf(endpoint: string, { server }: ConnectionOptions): { server: string; slug: string } {
  if (endpoint.trim() === "") throw new Failure("The endpoint is empty. Give its slug or its URL.");
  const url = parseUrl(isUrl(endpoint) ? endpoint : server || DEFAULT_SERVER);
  const slug = isUrl(endpoint) ? SLUG_IN_PATH.exec(url.pathname)?.[1] : endpoint;
  if (!slug) throw new Failure(`The URL names no endpoint. Write it like ${url.origin}/hooks/SLUG/.`);
  return { server: url.origin, slug };
}

/** Without a key in the options, the one saved for this very server and slug is used. */
export function locateEndpoint(endpoint: string, options: ConnectionOptions): Connection & { slug: string } {
  const { server, slug } = addressOf(endpoint, options);
  setUpNetwork();
  return { server, slug, key: options.key?.trim() || savedKey(server, slug) };
}

export function openEndpoint(endpoint: string, options: ConnectionOptions): EndpointClient {
  const { slug, ...connection } = locateEndpoint(endpoint, options);
  return endpointClient(connection, slug);
}

/** A request is named by an argument of its own, or as `SLUG#42`. */
export function splitRequestName(name: string, request: string | undefined): { endpoint: string; id?: string } {
  const [endpoint = "", fragment] = name.split("#");
  return { endpoint, id: request?.replace(/^#/, "") ?? fragment };
}
