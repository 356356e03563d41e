import { createExecutionContext, waitOnExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { createCipheriv } from "node:crypto";
import { expect } from "vitest";
import { errorSchema } from "../../../core/wire/error.ts";
import worker from "../../../worker/index.ts";

export const MIB = 1024 * 1024;

/** Sends a request, and waits for the work that the Worker leaves for after its answer. `bindings` override the real ones. */
export async function call(path, { key, json, bindings, ...init } = {}) {
  const headers = new Headers(init.headers);
  if (key) headers.set("authorization", `Bearer ${key}`);
  const body = json === undefined ? init.body : JSON.stringify(json);
  const url = path.startsWith("/") ? `http://localhost${path}` : path;
  const request = new Request(url, { method: body === undefined ? "GET" : "POST", ...init, headers, body });
  const context = createExecutionContext();
  const response = await worker.fetch(request, { ...env, ...bindings }, context);
  await waitOnExecutionContext(context);
  return response;
}

export async function newEndpoint(settings = {}, options = {}) {
  const response = await call("/api/endpoints/", { json: settings, ...options });
  expect(response.status).toBe(201);
  const created = await response.json();
  const api = (path = "", options = {}) => call(`/api/endpoints/${created.slug}/${path}`, options);
  const read = async (path = "") => (await api(path, { key: created.key })).json();
  const send = (body, { suffix = "", ...options } = {}) =>
    call(`/hooks/${created.slug}/${suffix}`, { body, ...options });
  return {
    ...created,
    api,
    read,
    send,
    hub: () => env.HUBS.getByName(created.id),
    async sendMany(count, options = {}) {
      for (let n = 1; n <= count; n++) expect((await send(`{"n":${n}}`, options)).status).toBe(200);
    },
    /** Sends a hook and reads back what was stored. */
    async capture(body, options = {}) {
      expect((await send(body, options)).status).toBe(200);
      return (await read("requests/?limit=1"))[0];
    },
    async bytes(id, query = "") {
      const response = await api(`requests/${id}/body${query}`, { key: created.key });
      expect(response.status).toBe(200);
      return Buffer.from(await response.arrayBuffer());
    },
  };
}

/** Checks the status, the code and the one error shape, and gives the sentence. */
export async function refusal(pending, status, code) {
  const response = await pending;
  const body = errorSchema.strict().parse(await response.json());
  expect([response.status, body.code]).toEqual([status, code]);
  return body.error;
}

/** Copies an endpoint's first request until it holds `total`: far quicker than sending them. */
export async function fill(endpoint, total) {
  await env.DB.batch([
    env.DB.prepare(`
      WITH RECURSIVE n(seq) AS (SELECT 2 UNION ALL SELECT seq + 1 FROM n WHERE seq < ?2)
      INSERT INTO requests (id, seq, endpoint_id, received_at, method, response_status, body_kind, body_size,
        body_storage, is_plain, event_type, preview, path, query, headers, body, stored_at, stored_bytes)
      SELECT substr(id, 1, 24) || printf('%012d', n.seq), n.seq, endpoint_id, received_at, method, response_status,
        body_kind, body_size, body_storage, is_plain, event_type, preview, path, query, headers, body, stored_at, stored_bytes
      FROM n, requests WHERE endpoint_id = ?1 AND requests.seq = 1`).bind(endpoint.id, total),
    env.DB.prepare(
      "UPDATE endpoints SET last_seq = ?2, request_count = ?2, stored_bytes = stored_bytes * ?2 WHERE id = ?1",
    ).bind(endpoint.id, total),
  ]);
}

export function range(first, last) {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** A body of no declared length. An Error among the parts breaks it off, and a function runs when it is reached. */
export function streamOf(...parts) {
  return new ReadableStream(
    {
      async pull(controller) {
        while (typeof parts[0] === "function") await parts.shift()();
        const part = parts.shift();
        if (part === undefined) controller.close();
        else if (part instanceof Error) controller.error(part);
        else controller.enqueue(Buffer.from(part));
      },
    },
    { highWaterMark: 0 },
  );
}

/** Bytes that do not compress, the same on every run. */
export function noise(size) {
  return createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));
}
