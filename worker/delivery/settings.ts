import { leadsToHook } from "../../core/delivery/address.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import type { DestinationChanges } from "../../core/wire/destination.ts";
import { MAX_DESTINATION_HEADER_LENGTH } from "../../core/wire/limits.ts";
import { PER_CONNECTION } from "../../core/wire/per-connection.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { Env, RouteContext } from "../env.ts";
import { invalidSettings, Refusal } from "../http/refusal.ts";
import { hooksOrigin, hookUrlOf, publicOrigin } from "../http/url.ts";
import { seal } from "../signatures/sealing.ts";
import type { Changes } from "./destinations.ts";
import type { Settings } from "./tables.ts";
import { guardTarget } from "./target.ts";
import { guardTransform } from "./transform.ts";

/** Set by the connection, the body, the signature or Cloudflare. */
const RESERVED_HEADER =
  /^(?:host|content-encoding|hookdiff-.*|webhook-(?:id|timestamp|signature)|cf-(?:connecting-ip|worker|ray)|cdn-loop)$/;

function sealHeader(env: Env, endpointId: string, given: string, value: string | null): Changes["headers"][number] {
  const name = given.toLowerCase();
  if (value === null) return [name, null];
  if (RESERVED_HEADER.test(name) || PER_CONNECTION.includes(name)) {
    throw invalidSettings(`The header ${name} is set for each delivery, and cannot be chosen.`);
  }
  if (name.length + value.length > MAX_DESTINATION_HEADER_LENGTH) {
    throw invalidSettings(`A header's name and value may have ${MAX_DESTINATION_HEADER_LENGTH} characters together.`);
  }
  return [name, seal(env, endpointId, value)];
}

/** The runtime has a fixed list of methods, and tells only by refusing the rest. */
function sendableMethod(method: string): string {
  try {
    return new Request("http://localhost/", { method: method.toUpperCase() }).method;
  } catch {
    throw invalidSettings(`The server cannot send the method ${method}.`);
  }
}

/** Refuses what could never be delivered, and seals the headers. */
export async function checkChanges(
  c: RouteContext,
  endpoint: EndpointRow,
  given: DestinationChanges,
): Promise<Changes> {
  const { headers = {}, filter, ...rest } = given;
  const settings: Partial<Settings> = rest;
  if (given.url !== undefined) {
    guardTarget(c.env, given.url);
    const { url } = given;
    if ([hooksOrigin(c), publicOrigin(c)].some((origin) => leadsToHook(url, hookUrlOf(origin, endpoint.slug)))) {
      throw new Refusal(400, "delivery_loop", "This is the endpoint's own URL, so each request would loop back to it.");
    }
  }
  if (given.transform) await guardTransform(given.transform);
  if (given.method) settings.method = sendableMethod(given.method);
  if (filter !== undefined) settings.filter = filter && stringifyJson(filter);
  return {
    settings,
    headers: Object.entries(headers).map(([name, value]) => sealHeader(c.env, endpoint.id, name, value)),
  };
}
