import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { createdEndpointSchema, endpointSchema } from "../../core/wire/endpoint.ts";
import { database } from "../../worker/db/database.ts";
import { createEndpoint } from "../../worker/endpoints/store.ts";
import { call, newEndpoint, refusal, streamOf } from "./support/client.ts";

const create = (options) => call("/api/endpoints/", { method: "POST", ...options });

describe("creating an endpoint", () => {
  it("needs no body, and answers with a hook URL and a key", async () => {
    const response = await create();
    const created = createdEndpointSchema.strict().parse(await response.json());
    expect(response.status).toBe(201);
    expect(created.slug).toMatch(/^[a-z0-9]{16}$/);
    expect(response.headers.get("location")).toBe(`/api/endpoints/${created.slug}/`);
    expect(created).toMatchObject({
      url: `http://localhost/hooks/${created.slug}/`,
      name: null,
      visibility: "link",
      json_only: false,
      request_count: 0,
      last_seq: 0,
    });
  });

  it("shows the key once and does not store it", async () => {
    const endpoint = await newEndpoint();
    const row = await env.DB.prepare("SELECT * FROM endpoints WHERE id = ?").bind(endpoint.id).first();
    expect(JSON.stringify(row)).not.toContain(endpoint.key.slice(4));
    expect(endpointSchema.strict().parse(await endpoint.read()).id).toBe(endpoint.id);
  });

  it.each(["hosted", "", "Local"])("is private by default when MODE is %j", async (MODE) => {
    expect((await (await create({ bindings: { MODE } })).json()).visibility).toBe("private");
  });

  it("gives an https URL behind a proxy that ends TLS", async () => {
    const options = { method: "POST", bindings: { MODE: "hosted" }, headers: { "x-forwarded-proto": "https" } };
    const { url, slug } = await (await call("http://hooks.example/api/endpoints", options)).json();
    expect(url).toBe(`https://hooks.example/hooks/${slug}/`);
  });

  it("takes settings under the type that curl -d declares", async () => {
    const settings = { slug: "shop-dev", name: "'); DROP TABLE <b>é", visibility: "private", json_only: true };
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    expect(await (await create({ json: settings, headers })).json()).toMatchObject(settings);
  });

  it.each([
    [{ colour: "red" }, "This server has no setting named colour."],
    ...[0, 1.5, 31_536_001].map((ttl_seconds) => [{ ttl_seconds }, "The setting ttl_seconds"]),
    [{ visibility: "public" }, 'The setting visibility is not valid: expected one of "link"|"private".'],
    [{ json_only: "yes" }, "The setting json_only is not valid: expected boolean, received string."],
    [{ slug: "Shop" }, "lower-case letters"],
    [{ slug: "a/b" }, "lower-case letters"],
    [{ name: "x".repeat(101) }, "The setting name"],
    [{ name: "a\u001b[2Jb" }, "control characters"],
    [[], "The body is not valid: expected object, received array."],
  ])("refuses the settings %j", async (json, sentence) => {
    expect(await refusal(create({ json }), 400, "invalid_settings")).toContain(sentence);
  });

  it.each([
    "name=shop",
    '{"name":',
    "<a/>",
    " ",
    "\0",
    '--a\r\nContent-Disposition: form-data; name="name"\r\n\r\nb\r\n--a--\r\n',
    new Uint8Array([255, 0]),
  ])("refuses the body %j, which is not JSON", async (body) => {
    expect(await refusal(create({ body }), 400, "invalid_json")).toMatch(/^The body is not/);
  });

  it("refuses settings past 64 KB", async () => {
    await refusal(create({ body: streamOf(" ".repeat(65_537)) }), 413, "body_too_large");
  });

  it.each(["api", "hooks", "assets", "healthz", "readyz", "login"])("reserves the slug %s", async (slug) => {
    await refusal(create({ json: { slug } }), 409, "slug_reserved");
  });

  it("gives a contested slug to one caller", async () => {
    const responses = await Promise.all([1, 2, 3].map(() => create({ json: { slug: "contested" } })));
    expect(responses.map((response) => response.status).sort()).toEqual([201, 409, 409]);
  });

  it("draws again when a random slug is taken", async () => {
    const draws = [(await newEndpoint()).slug, "second-draw"];
    const created = await createEndpoint(database(env), { visibility: "link" }, "key", () => draws.shift());
    expect(created.slug).toBe("second-draw");
  });
});

describe("listing endpoints", () => {
  it("shows only the caller's", async () => {
    const [mine] = [await newEndpoint(), await newEndpoint()];
    expect(await (await call("/api/endpoints/", { key: mine.key })).json()).toEqual([await mine.read()]);
    expect(await (await call("/api/endpoints/")).json()).toEqual([]);
    await refusal(call("/api/endpoints/", { key: "wrong" }), 401, "key_invalid");
  });
});

describe("changing an endpoint", () => {
  it("changes what is named and keeps the rest", async () => {
    const endpoint = await newEndpoint({ name: "first", json_only: true });
    const change = async (json) => (await endpoint.api("", { method: "PATCH", key: endpoint.key, json })).json();
    expect(await change({ name: "second" })).toMatchObject({ name: "second", json_only: true });
    expect(await change({})).toMatchObject({ name: "second", json_only: true });
    expect(await change({ name: null, json_only: false })).toEqual(await endpoint.read());
    expect(await endpoint.read()).toMatchObject({ name: null, json_only: false });
  });

  it("refuses a new slug, and then changes nothing", async () => {
    const endpoint = await newEndpoint();
    const json = { slug: "other", name: "changed" };
    await refusal(endpoint.api("", { method: "PATCH", key: endpoint.key, json }), 400, "invalid_settings");
    expect((await endpoint.read()).name).toBeNull();
  });

  it("does not bring back an endpoint deleted while the change was on its way", async () => {
    const endpoint = await newEndpoint();
    const { key } = endpoint;
    const body = streamOf(() => endpoint.api("", { method: "DELETE", key }), '{"name":"late"}');
    await refusal(endpoint.api("", { method: "PATCH", key, body }), 404, "endpoint_not_found");
    await refusal(endpoint.api(), 404, "endpoint_not_found");
  });
});

describe("deleting an endpoint", () => {
  it("removes its requests and its name, and retires its slug", async () => {
    const [endpoint, other] = [await newEndpoint({ name: "secret project" }), await newEndpoint()];
    await endpoint.sendMany(2);
    await other.sendMany(1);
    expect((await endpoint.api("", { method: "DELETE", key: endpoint.key })).status).toBe(204);

    await refusal(endpoint.api("", { key: endpoint.key }), 404, "endpoint_not_found");
    await refusal(endpoint.send("{}"), 404, "endpoint_not_found");
    await refusal(create({ json: { slug: endpoint.slug } }), 409, "slug_taken");
    const left =
      "SELECT name, (SELECT count(*) FROM requests WHERE endpoint_id = ?1) AS n FROM endpoints WHERE id = ?1";
    expect(await env.DB.prepare(left).bind(endpoint.id).first()).toEqual({ name: null, n: 0 });
    expect(await other.read("requests/")).toHaveLength(1);
  });
});
