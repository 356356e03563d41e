import type { Connection } from "../core/client/call.ts";
import { type EndpointClient, endpointClient } from "../core/client/client.ts";
import { Failure } from "./failure.ts";
import { type HomeServer, homeServer, parseServerUrl } from "./home-server.ts";
import { savedKey } from "./keys.ts";
import { setUpNetwork } from "./network.ts";
import { type ConnectionOptions, isUrl } from "./options.ts";

/** The slug in a hook URL, an API URL or the address of an endpoint's page. */
const SLUG_IN_PATH = /^\/(?:hooks\/|api\/endpoints\/)?([^/]*)/;

/** The token in the address of a read-only link. */
const LINK = /#link=([^#]+)/;

/** For a command that names no endpoint. */
export function locateServer(options: ConnectionOptions): Connection {
  const { origin, tokenFor } = homeServer(options);
  setUpNetwork();
  return { server: origin, key: options.key?.trim() || tokenFor(origin) };
}

/** `endpoint` is a slug, or a URL, which names its own server. */
function addressOn(home: HomeServer, endpoint: string): { server: string; slug: string } {
  if (endpoint.trim() === "") throw new Failure("The endpoint is empty. Give its slug or its URL.");
  if (!isUrl(endpoint)) return { server: home.origin, slug: endpoint };
  const url = parseServerUrl(endpoint);
  const slug = SLUG_IN_PATH.exec(url.pathname)?.[1];
  if (!slug) throw new Failure(`The URL names no endpoint. Write it like ${url.origin}/hooks/SLUG/.`);
  return { server: url.origin, slug };
}

export function addressOf(endpoint: string, options: ConnectionOptions): { server: string; slug: string } {
  return addressOn(homeServer(options), endpoint);
}

/** Without a key in the options, the one saved for this very server and slug is used, else a link's or the profile's token. */
export function locateEndpoint(endpoint: string, options: ConnectionOptions): Connection & { slug: string } {
  const home = homeServer(options);
  const { server, slug } = addressOn(home, endpoint);
  setUpNetwork();
  const key = options.key?.trim() || savedKey(server, slug) || LINK.exec(endpoint)?.[1] || home.tokenFor(server);
  return { server, slug, key };
}

export function openEndpoint(endpoint: string, options: ConnectionOptions): EndpointClient {
  const { slug, ...connection } = locateEndpoint(endpoint, options);
  return endpointClient(connection, slug);
}

/** A request is named by an argument of its own, or as `SLUG#42`. */
export function splitRequestName(name: string, request: string | undefined): { endpoint: string; id?: string } {
  const [endpoint = "", fragment] = name.split(/#(?!link=)/);
  return { endpoint, id: request?.replace(/^#/, "") ?? fragment };
}
