import { applyD1Migrations } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { getTableName } from "drizzle-orm";
import { describe, expect, it, onTestFinished } from "vitest";
import { messageSchema } from "../../core/wire/message.ts";
import staticHeaders from "../../web/pages/_headers?raw";
import { app } from "../../worker/app.ts";
import * as schema from "../../worker/db/schema.ts";
import { call, newEndpoint, refusal } from "./support/client.ts";

describe("the dashboard", () => {
  it.each(["/", "/some-slug", "/some-slug/?request=2", "/apiary"])("is the page at %s", async (path) => {
    const response = await call(path);
    expect(await response.text()).toContain("<title>hookdiff</title>");
    expect(response.headers.get("cache-control")).toBe("no-cache");
    const policy = response.headers.get("content-security-policy");
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(policy).not.toMatch(/unsafe|\*|data:|blob:|sandbox/);
  });

  it("has the same headers when a static host serves it", async () => {
    const { headers } = await call("/");
    const listed = [...staticHeaders.split("\n\n")[0].matchAll(/^ +([\w-]+): (.+)$/gm)];
    expect(listed).toHaveLength(5);
    for (const [, name, value] of listed) expect(headers.get(name)).toBe(value);
  });

  it("lets a browser keep hashed files and revalidate the page", async () => {
    const script = await call("/assets/app.js");
    expect(script.headers.get("content-type")).toContain("javascript");
    expect(script.headers.get("cache-control")).toContain("immutable");
    const etag = (await call("/")).headers.get("etag");
    expect((await call("/", { headers: { "if-none-match": etag } })).status).toBe(304);
  });

  it("does not give the page for a missing script", async () => {
    await refusal(call("/assets/old.js"), 404, "not_found");
  });

  it("says when it is not built", async () => {
    const ASSETS = { fetch: async () => new Response(null, { status: 404 }) };
    expect(await refusal(call("/", { bindings: { ASSETS } }), 503, "dashboard_not_built")).toContain("npm run build");
  });
});

describe("a wrong address", () => {
  it.each([
    ["GET", "/api"],
    ["GET", "/api/nothing/"],
    ["GET", "/ws/nothing"],
    ["POST", "/some-slug"],
  ])("such as %s %s is an error that points the way", async (method, path) => {
    expect(await refusal(call(path, { method }), 404, "not_found")).toContain("/hooks/{slug}/");
  });

  it("with the wrong method names the right ones", async () => {
    const response = await call("/api/endpoints/any/", { method: "PUT" });
    expect(response.headers.get("allow")).toBe("GET, PATCH, DELETE");
    await refusal(response, 405, "method_not_allowed");
  });
});

describe("the OpenAPI document", () => {
  it("describes every route and no other", async () => {
    const { paths } = await (await call("/api/openapi.json")).json();
    const described = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method} ${path.replace(/{(\w+)}/g, ":$1").replace(/\/$/, "")}`),
    );
    const routed = app.routes
      .filter(({ method }) => method !== "ALL")
      .map((r) => `${r.method.toLowerCase()} ${r.path}`);
    expect(described.sort()).toEqual([...routed, "post /hooks/:slug"].sort());
  });

  it("has the fields that the API sends and the bounds that it enforces", async () => {
    const { paths, components } = await (await call("/api/openapi.json")).json();
    const endpoint = await newEndpoint();
    const fieldsOf = (name) => Object.keys(components.schemas[name].properties).sort();
    expect(fieldsOf("Request")).toEqual(Object.keys(await endpoint.capture("{}")).sort());
    expect(fieldsOf("ImportHead")).toContain("received_at");
    expect(fieldsOf("Endpoint")).toEqual(Object.keys(await endpoint.read()).sort());
    expect(paths["/api/endpoints/{slug}/requests/"].get.parameters.find(({ name }) => name === "limit")).toMatchObject({
      required: false,
      schema: { minimum: 1, maximum: 1000, default: 100 },
    });
  });
});

describe("the AsyncAPI document", () => {
  it("names this server and every message", async () => {
    const headers = { "x-forwarded-proto": "https" };
    const { servers, channels } = await (
      await call("/api/asyncapi.json", { headers, bindings: { MODE: "hosted" } })
    ).json();
    expect(Object.values(servers)).toEqual(["wss", "https"].map((protocol) => ({ host: "localhost", protocol })));
    const types = messageSchema.options.map(({ shape }) => shape.type.value);
    expect(Object.keys(channels.socket.messages)).toEqual([...types, "ping"]);
    expect([...Object.keys(channels.stream.messages), "pong"]).toEqual(types);
  });
});

describe("health", () => {
  it("of the process touches no storage", async () => {
    expect(await (await call("/healthz", { bindings: { DB: null, HUBS: null } })).json()).toEqual({ status: "ok" });
  });

  it.each(["25MB", "0", "26214401"])("is not ready with MAX_BODY_BYTES=%j", async (MAX_BODY_BYTES) => {
    const sentence = await refusal(call("/readyz", { bindings: { MAX_BODY_BYTES } }), 503, "misconfigured");
    expect(sentence).toContain("MAX_BODY_BYTES");
  });

  it("is not ready while a column is missing", async () => {
    await env.DB.exec("ALTER TABLE requests RENAME COLUMN preview TO hidden");
    onTestFinished(() => env.DB.exec("ALTER TABLE requests RENAME COLUMN hidden TO preview"));
    await refusal(call("/readyz"), 503, "not_migrated");
    await refusal(call("/hooks/any/"), 503, "not_migrated");
  });

  it("says how to migrate an empty database, and is ready afterwards", async () => {
    const drops = [...Object.values(schema).map(getTableName), "d1_migrations"].map((name) => `DROP TABLE "${name}"`);
    await env.DB.batch(["PRAGMA defer_foreign_keys = on", ...drops].map((sql) => env.DB.prepare(sql)));
    for (const pending of [call("/readyz"), call("/hooks/any/"), call("/api/endpoints/", { json: {} })]) {
      expect(await refusal(pending, 503, "not_migrated")).toContain("wrangler d1 migrations apply DB --local");
    }
    expect(await refusal(call("/readyz", { bindings: { MODE: "hosted" } }), 503, "not_migrated")).toContain("--remote");
    await applyD1Migrations(env.DB, env.MIGRATIONS);
    expect(await (await call("/readyz")).json()).toEqual({ status: "ok" });
  });
});
