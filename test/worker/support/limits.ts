import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { onTestFinished } from "vitest";
import { configOf } from "../../../worker/config.ts";

export const patch = (endpoint, json, options) =>
  endpoint.api("", { method: "PATCH", key: endpoint.key, json, ...options });

export const rateOf = ({ status, headers }) => [
  status,
  headers.get("x-ratelimit-limit"),
  headers.get("x-ratelimit-remaining"),
];

export const publish = (endpoint, fields, options) =>
  endpoint.api("events/", { key: endpoint.key, json: { event_type: "a", data: 1, ...fields }, ...options });

export function importInto(endpoint, id, body = "", options = {}) {
  const head = { id, received_at: "2020-01-01T00:00:00Z", method: "POST", path: "", query: "", headers: {} };
  return endpoint.api("requests/", { key: endpoint.key, body: `${JSON.stringify(head)}\n${body}`, ...options });
}

export const seqsOf = async ({ id }) =>
  (await env.DB.prepare("SELECT seq FROM requests WHERE endpoint_id = ? ORDER BY seq").bind(id).raw()).flat();

/** A call's bindings do not reach a Durable Object, so this changes what it has read, until the test ends. */
export async function configure(stub, change) {
  const config = await runInDurableObject(stub, (instance) => configOf(instance.env));
  const before = structuredClone(config);
  onTestFinished(() => void Object.assign(config, before));
  change(config);
}
