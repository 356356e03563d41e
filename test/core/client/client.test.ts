import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { ApiError } from "../../../core/client/api-error.ts";
import { createEndpoint, endpointClient, listEndpoints } from "../../../core/client/client.ts";
import { MAX_JSON_DEPTH } from "../../../core/json/parse.ts";
import { stringifyJson } from "../../../core/json/stringify.ts";
import { startReceiver } from "../../support/receiver.ts";

const BASE = "/api/endpoints/shop/";
const REPLY = { target: "t", status: 200, error: null, duration_ms: 1, headers: {}, body: "", body_truncated: false };

async function connect(answer, key = "secret") {
  const { url, received } = await startReceiver(answer);
  return { url, received, client: endpointClient({ server: url, key }, "shop") };
}

test.each([
  ["get", [], "GET", ""],
  ["update", [{ name: "Shop" }], "PATCH", ""],
  ["delete", [], "DELETE", ""],
  ["listSummaries", [], "GET", "requests/?view=summary"],
  ["listSummaries", [{ limit: 5, before: undefined, after: 0 }], "GET", "requests/?limit=5&after=0&view=summary"],
  ["listRequests", [], "GET", "requests/?"],
  ["listRequests", [{ order: "oldest", after: 2 }], "GET", "requests/?order=oldest&after=2"],
  ["streamBody", [7], "GET", "requests/7/body"],
  ["recordReply", [7, REPLY], "PUT", "requests/7/reply/"],
  ["recordReplies", [[]], "PUT", "replies/"],
  ["replay", [7, { url: "http://localhost/" }], "POST", "requests/7/replay/"],
  ["sign", [{ url: "http://localhost/" }], "POST", "sign/"],
  ["publish", [{ event_type: "a", data: 1 }], "POST", "events/"],
  ["declineToRespond", [7], "DELETE", "requests/7/response/"],
  ["respond", [7, { status: 200, headers: {}, body: new Uint8Array(1) }], "PUT", "requests/7/response/"],
  ["getRequest", [7], "GET", "requests/7/"],
  ["getBody", [7, { decoded: false }], "GET", "requests/7/body"],
  ["getBody", [7, { decoded: true }], "GET", "requests/7/body?decoded=true"],
  ["deleteRequest", ["a/b?"], "DELETE", "requests/a%2Fb%3F/"],
  ["deleteRequest", [".."], "DELETE", "requests/-/"],
  ["deleteRequest", ["."], "DELETE", "requests/-/"],
  ["deleteRequest", [""], "DELETE", "requests/-/"],
  ["clearRequests", [], "DELETE", "requests/"],
  ["listSummaries", [{ q: "5% & up", event_type: "" }], "GET", "requests/?q=5%25+%26+up&event_type=&view=summary"],
  ["history", ["a[*].b", { after: 3 }], "GET", "history/?path=a%5B*%5D.b&after=3"],
  ["shapes", [], "GET", "shapes/"],
  ["forgetShapes", [], "DELETE", "shapes/"],
])("%s(%j) is %s %s, with the key", async (name, args, method, path) => {
  const { client, received } = await connect((reply) => reply.end("[]"));
  await client[name](...args);
  expect(received).toMatchObject([{ method, url: BASE + path, headers: { authorization: "Bearer secret" } }]);
});

test("creating an endpoint posts its settings as JSON and needs no key", async () => {
  const { url, received } = await startReceiver((reply) => reply.writeHead(201).end('{"slug":"shop"}'));
  expect(await createEndpoint({ server: url }, { slug: "shop" })).toEqual({ slug: "shop" });
  await createEndpoint({ server: url });
  expect(received.map(({ body }) => String(body))).toEqual(['{"slug":"shop"}', "{}"]);
  expect(received[0].headers["content-type"]).toBe("application/json");
  expect(received[0].headers.authorization).toBeUndefined();
});

test.each([
  [{ link: '</?q=before%3D1&before=7&limit=1>; rel="next"' }, { hasMore: true, next: 7 }],
  [{ link: '</app.css?before=7>; rel="preload"' }, {}],
  [
    { "x-total-count": 9, "x-searched-in-part": 2 },
    { total: 9, searchedInPart: 2 },
  ],
])("with the headers %j a page has %j", async (headers, expected) => {
  const { client } = await connect((reply) => reply.writeHead(200, headers).end("[1]"));
  expect(await client.listSummaries()).toEqual({
    items: [1],
    total: 0,
    hasMore: false,
    searchedInPart: 0,
    ...expected,
  });
});

test("a page goes on from the end of the range that its order moves", async () => {
  const link = '</?before=9&after=3>; rel="next"';
  const { client } = await connect((reply) => reply.writeHead(200, { link }).end("[]"));
  expect((await client.listRequests({ order: "oldest" })).next).toBe(3);
  expect((await client.listSummaries({ order: "newest" })).next).toBe(9);
});

test("endpoints are listed with the key", async () => {
  const { url, received } = await startReceiver((reply) => reply.end('[{"slug":"shop"}]'));
  expect(await listEndpoints({ server: url, key: "k" })).toEqual([{ slug: "shop" }]);
  expect(received).toMatchObject([{ url: "/api/endpoints/", headers: { authorization: "Bearer k" } }]);
});

test("an app's reply is cut to what the server takes", async () => {
  const { client, received } = await connect();
  const many = Array.from({ length: 150 }, (_, n) => [`x-${n}`, "v"]);
  const headers = Object.fromEntries([["long", "v".repeat(9000)], ...many]);
  await client.recordReply(1, REPLY);
  await client.recordReply(1, { ...REPLY, headers, error: "e".repeat(600), body: `a${"😀".repeat(9000)}` });
  expect(received.map(({ body }) => JSON.parse(body))).toEqual([
    REPLY,
    {
      ...REPLY,
      headers: Object.fromEntries(many.slice(0, 100)),
      error: "e".repeat(500),
      body: `a${"😀".repeat(8191)}`,
      body_truncated: true,
    },
  ]);
});

test("a streamed body arrives before its end, and cancelling it hangs up", async () => {
  let closed;
  const { client } = await connect((reply) => {
    closed = once(reply, "close");
    reply.write("start");
  });
  const reader = (await client.streamBody(1)).getReader();
  expect(String(Buffer.from((await reader.read()).value))).toBe("start");
  await reader.cancel();
  await closed;
});

test("a reply keeps every digit, and holds the deepest body that capture reads", async () => {
  const text = `{"body":${"[".repeat(MAX_JSON_DEPTH)}9007199254740993${"]".repeat(MAX_JSON_DEPTH)}}`;
  const { client } = await connect((reply) => reply.end(text));
  expect(stringifyJson(await client.getRequest(1))).toBe(text);
});

test("a body comes as its bytes", async () => {
  const { client, url } = await connect((reply) => reply.end(Uint8Array.of(0, 255)));
  expect(await client.getBody(1)).toEqual(Uint8Array.of(0, 255));
  expect(await buffer(await client.streamBody(1))).toEqual(Buffer.of(0, 255));
  expect(client.bodyUrl(1)).toBe(`${url}${BASE}requests/1/body`);
});

test("the socket's address holds a ticket and not the key", async () => {
  const { client, url, received } = await connect((reply) => reply.end('{"ticket":"a+b"}'));
  expect(await client.socketUrl()).toBe(`${url.replace("http", "ws")}/ws/endpoints/shop/?ticket=a%2Bb`);
  expect(received).toMatchObject([{ method: "POST", url: `${BASE}tickets/` }]);
  expect(await client.socketUrl({ respond: true })).toMatch(/\?ticket=a%2Bb&respond=true$/);
});

describe("every failure is an ApiError", () => {
  const cutShort = (reply) => reply.writeHead(200, { "content-length": 9 }).write("{", () => reply.destroy());

  test.each([
    ["a refusal", (reply) => reply.writeHead(404).end('{"error":"None.","code":"gone"}'), 404, "gone", "None."],
    ["a proxy's page", (reply) => reply.writeHead(502).end("<html>"), 502, "unexpected_status", "status 502"],
    ["another API's error", (reply) => reply.writeHead(500).end('{"error":"x"}'), 500, "unexpected_status", "500"],
    ["a sign-in page", (reply) => reply.end("<html>"), 200, "unexpected_reply", "not JSON"],
    ["no answer", (reply) => reply.destroy(), 0, "unreachable", "cannot be reached"],
    ["half an answer", cutShort, 0, "unreachable", "cannot be reached"],
  ])("%s", async (_, answer, status, code, words) => {
    const { client } = await connect(answer);
    const error = await client.get().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ApiError);
    expect(error).toMatchObject({ status, code, message: expect.stringContaining(words) });
  });

  test("half a streamed body", async () => {
    const { client } = await connect(cutShort);
    await expect(client.streamBody(1).then(buffer)).rejects.toMatchObject({ code: "unreachable" });
  });

  test.each(["get", "streamBody"])("%s, ended by the connection's signal", async (name) => {
    const stop = new AbortController();
    const { url } = await startReceiver(() => stop.abort());
    const pending = endpointClient({ server: url, signal: stop.signal }, "shop")[name](1);
    await expect(pending).rejects.toMatchObject({ code: "unreachable", cause: { name: "AbortError" } });
  });

  test("a key that no header could carry", async () => {
    const { client, received } = await connect(undefined, "sec…\nret");
    await expect(client.get()).rejects.toMatchObject({ status: 401, code: "invalid_key" });
    expect(received).toEqual([]);
  });
});

test("Cloudflare Access's sign-in page is a refusal, and any other redirect is followed", async () => {
  const leadingTo = async (location) => {
    const { client } = await connect((reply, { url }) => reply.writeHead(url === BASE ? 302 : 200, { location }).end());
    return client.delete();
  };
  await expect(leadingTo("/cdn-cgi/access/login/a")).rejects.toMatchObject({ status: 403, code: "access_required" });
  await expect(leadingTo("/moved")).resolves.toBeUndefined();
});
