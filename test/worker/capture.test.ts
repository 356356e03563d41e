import { exports } from "cloudflare:workers";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { requestSchema } from "../../core/wire/request.ts";
import { call, newEndpoint, refusal, streamOf } from "./support/client.ts";

const endpoint = await newEndpoint();
const typed = (type) => ({ headers: type ? { "content-type": type } : {} });
const JSON_TYPE = "application/json";
const FORM_TYPE = "application/x-www-form-urlencoded";

describe("a hook", () => {
  it("is answered with success and can be read back", async () => {
    const fresh = await newEndpoint();
    const headers = { "Content-Type": JSON_TYPE, "X-Event": "sale", "cf-connecting-ip": "203.0.113.7" };
    const response = await exports.default.fetch(fresh.url, { method: "POST", headers, body: '{\n  "total": 5\n}' });
    expect([response.status, await response.text()]).toEqual([200, '{"success":true}']);
    expect(requestSchema.strict().parse(await fresh.read("requests/1/"))).toMatchObject({
      seq: 1,
      method: "POST",
      headers: { "content-type": JSON_TYPE, "x-event": "sale" },
      body: { total: 5 },
      body_size: 16,
      body_omitted: false,
      preview: '{"total": 5}',
      ip: "203.0.113.7",
      response_status: 200,
      provider: null,
      event_type: "sale",
      signature: { status: "unchecked", reason: null },
    });
  });

  it.each(["GET", "HEAD", "PUT", "PATCH", "DELETE", "OPTIONS", "PROPFIND"])("may use %s", async (method) => {
    expect(await endpoint.capture(undefined, { method })).toMatchObject({ method, body_kind: "empty", body: null });
  });

  it.each([
    ["", "", ""],
    ["/", "", ""],
    ["?a=1", "", "a=1"],
    ["/carts/x%2Fy/?b=%2F", "/carts/x%2Fy/", "b=%2F"],
    ["//twice", "//twice", ""],
    ["/%zz/%0A/%ff?c=100%&d?e", "/%zz/%0A/%ff", "c=100%&d?e"],
  ])("keeps the path and query of %j", async (suffix, path, query) => {
    expect((await call(`/hooks/${endpoint.slug}${suffix}`)).status).toBe(200);
    expect((await endpoint.read("requests/?limit=1"))[0]).toMatchObject({ path, query });
  });

  it("has its query read into fields", async () => {
    const { query_params } = await endpoint.capture("", { suffix: "?k=1&k=2&bare&s=a+b%21&bad=%ff&__proto__=p" });
    expect(JSON.stringify(query_params)).toBe('{"k":["1","2"],"bare":"","s":"a b!","bad":"%ff","__proto__":"p"}');
  });

  it.each(["/hooks", "/hooks/", "/hooks/nobody/", "/hooks/%zz"])("to %s finds no endpoint", async (path) => {
    await refusal(call(path, { body: "{}" }), 404, "endpoint_not_found");
  });
});

describe("a body", () => {
  const multipart = '--b\r\nContent-Disposition: form-data; name="f"; filename="p.png"\r\n\r\n\xff\0\r\n--b--\r\n';

  it.each([
    ["JSON null", JSON_TYPE, "null", "json", null],
    ["a JSON list with a final line break", JSON_TYPE, "[1,2]\r\n", "json", [1, 2]],
    ["a vendor type in capitals", "Application/VND.API+JSON; Charset=UTF-8", '{"s":"€😀"}', "json", { s: "€😀" }],
    ["JSON declared as a form", FORM_TYPE, '{"b":"=2"}', "json", { b: "=2" }],
    ["JSON declared as text", "text/plain", '{"b":2}', "json", { b: 2 }],
    ["JSON of no declared type", null, '{"b":2}', "json", { b: 2 }],
    ["JSON after a byte-order mark", JSON_TYPE, '\ufeff{"b":"ñ"}', "json", { b: "ñ" }],
    ["JSON in Latin-1", `${JSON_TYPE}; charset=latin1`, Buffer.from('["ñ"]', "latin1"), "json", ["ñ"]],
    ["JSON in UTF-16", JSON_TYPE, Buffer.from('\ufeff["ñ"]', "utf16le"), "json", ["ñ"]],
    ["text in Shift_JIS", "text/plain; charset=shift_jis", [0x93, 0xfa, 0x96, 0x7b], "text", "日本"],
    ["a form", FORM_TYPE, "to=x+y%40z&n=1&n=2", "form", { to: "x y@z", n: ["1", "2"] }],
    ["XML", "text/xml", "<sale><n>1</n></sale>", "xml", "<sale><n>1</n></sale>"],
    ["HTML", "text/html", "<script>go()</script>", "text", "<script>go()</script>"],
    ["multipart", "multipart/form-data; boundary=b", Buffer.from(multipart, "latin1"), "multipart", null],
    ["binary", "image/png", [0x89, 0x50, 0, 0xfe], "binary", null],
    ["UTF-8 with a zero byte", null, "a\0b", "binary", null],
    ["nothing", JSON_TYPE, "", "empty", null],
  ])("of %s is read and kept", async (_, type, content, body_kind, body) => {
    const bytes = Buffer.from(content);
    const request = await endpoint.capture(bytes, typed(type));
    const body_base64 = bytes.toString("base64");
    expect(request).toMatchObject({ body_kind, body_base64, body_size: bytes.length, body_error: null });
    expect(request.body).toEqual(body);
    expect(await endpoint.bytes(request.seq)).toEqual(bytes);
  });

  it.each([
    ["broken JSON", JSON_TYPE, '{"b":2,', "text", /not valid JSON/],
    ["JSON that would break out of the reply", JSON_TYPE, '1,"seq":0', "text", /not valid JSON/],
    ["JSON nested too deeply", JSON_TYPE, "[".repeat(20_000) + "]".repeat(20_000), "text", /512/],
    ["an undeclared legacy charset", JSON_TYPE, Buffer.from('["ñ"]', "latin1"), "binary", /not valid UTF-8/],
    ["an unknown charset", "text/plain; charset=klingon", "hello", "text", /klingon/],
  ])("of %s is kept, and says why it is not read", async (_, type, content, body_kind, reason) => {
    const request = await endpoint.capture(Buffer.from(content), typed(type));
    expect(request).toMatchObject({ body_kind, body_error: expect.stringMatching(reason) });
    expect(request.seq).toBeGreaterThan(0);
    expect((await endpoint.bytes(request.seq)).equals(Buffer.from(content))).toBe(true);
  });

  it("of JSON appears in replies as the sender spelled it", async () => {
    const text = '{ "id": 9007199254740993123, "2": 1.10, "1": 1E400, "s": "\\/\\u00e9", "s": "$&" }';
    const { seq } = await endpoint.capture(text, typed(JSON_TYPE));
    for (const path of [`requests/${seq}/`, "requests/?limit=1"]) {
      expect(await (await endpoint.api(path)).text()).toContain(`"body":${text}}`);
    }
  });

  it("comes back byte for byte, whatever it holds and however it is cut up", async () => {
    const part = fc.oneof(fc.uint8Array(), fc.string({ unit: "binary" }), fc.json(), fc.constant("\ufeff\r\n"));
    const type = fc.constantFrom(null, JSON_TYPE, FORM_TYPE, "text/xml; charset=utf-16", "multipart/mixed");
    const property = fc.asyncProperty(fc.array(part, { maxLength: 3 }), type, async (parts, type) => {
      const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
      const request = await endpoint.capture(streamOf(...parts), typed(type));
      expect(request).toMatchObject({ body_size: bytes.length, body_base64: bytes.toString("base64") });
      expect(await endpoint.bytes(request.id)).toEqual(bytes);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it("is left out of replies past 64 KB", async () => {
    expect(await endpoint.capture("x".repeat(65_536))).toMatchObject({ body_omitted: false, body: "x".repeat(65_536) });
    const request = await endpoint.capture("x".repeat(65_537));
    expect(request).toMatchObject({ body_omitted: true, body: null, body_base64: null, body_kind: "text" });
    expect(await endpoint.bytes(request.seq)).toHaveLength(65_537);
  });

  it("that breaks off is not stored", async () => {
    const fresh = await newEndpoint();
    await refusal(fresh.send(streamOf('{"half":', new Error("hung up"))), 400, "body_incomplete");
    expect(await fresh.read()).toMatchObject({ request_count: 0, last_seq: 0 });
  });
});

describe("json_only", () => {
  it("refuses other bodies with the reason, and spends no seq on them", async () => {
    const strict = await newEndpoint({ json_only: true });
    expect(await refusal(strict.send("a=1", typed(FORM_TYPE)), 400, "json_required")).toContain("This body is form.");
    expect(await refusal(strict.send("{", typed(JSON_TYPE)), 400, "json_required")).toContain("not valid JSON");
    await refusal(strict.send(), 400, "json_required");
    expect((await strict.capture("[]", typed("text/plain"))).seq).toBe(1);
    expect((await strict.read()).request_count).toBe(1);
  });
});

describe("headers", () => {
  const stored = async (headers, options = {}) => (await endpoint.capture(undefined, { headers, ...options })).headers;

  it("from infrastructure are dropped, and their look-alikes kept", async () => {
    const added = ["X-Forwarded-For", "x-real-ip", "x-amzn-trace-id", "CF-Ray", "cdn-loop", "mf-original-hostname"];
    const own = ["x-amz-sns-message-type", "cfo", "x-real-ip-hint", "mf-signature", "authorization", "__proto__"];
    const headers = await stored([...added, ...own].map((name) => [name, "1"]));
    expect(Object.keys(headers).sort()).toEqual(own.sort());
  });

  it("that the deployment lists are dropped too", async () => {
    const bindings = { DROP_HEADERS: "Via, fly-*" };
    expect(await stored({ via: "1", "fly-region": "1", viaduct: "1" }, { bindings })).toEqual({ viaduct: "1" });
  });

  it("that repeat are joined", async () => {
    const repeated = ["a", "b"].flatMap((value) => ["set-cookie", "x-tag"].map((name) => [name, value]));
    expect(await stored(repeated)).toEqual({ "set-cookie": "a, b", "x-tag": "a, b" });
  });

  it("hold the sender's Accept-Encoding and not the edge's", async () => {
    const headers = { "accept-encoding": "br, gzip" };
    const cf = { colo: "LIS", clientAcceptEncoding: "identity" };
    expect(await stored(headers, { cf })).toEqual({ "accept-encoding": "identity" });
    expect(await stored(headers, { cf: { colo: "LIS" } })).toEqual({});
    expect(await stored(headers)).toEqual(headers);
  });

  it("that ask for an upgrade are only stored", async () => {
    expect(await stored({ upgrade: "websocket" })).toEqual({ upgrade: "websocket" });
  });
});

describe("a page on another origin", () => {
  it("passes its preflight, which is not stored, and can read the answer", async () => {
    const fresh = await newEndpoint();
    const origin = "https://shop.example";
    const headers = { origin, "access-control-request-method": "PUT", "access-control-request-headers": "x-token" };
    const preflight = await fresh.send(undefined, { method: "OPTIONS", headers });
    expect(preflight.status).toBe(204);
    expect(Object.fromEntries(preflight.headers)).toMatchObject({
      "access-control-allow-origin": origin,
      "access-control-allow-methods": "PUT",
      "access-control-allow-headers": "x-token",
    });
    const answer = await fresh.send("{}", { method: "PUT", headers: { origin } });
    expect(answer.headers.get("access-control-allow-origin")).toBe(origin);
    expect((await fresh.read("requests/")).map(({ method }) => method)).toEqual(["PUT"]);
  });
});
