import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { refuseUnreadable } from "../../cli/serve/unreadable.ts";
import { MAX_BODY_BYTES } from "../../core/wire/limits.ts";
import { newEndpoint, sendRaw } from "../support/http.ts";
import { startServer } from "../support/server.ts";

const MIB = 1024 * 1024;
const server = await startServer();
afterAll(() => server.stop());

async function capture({ method = "POST", suffix = "", headers = [], body }) {
  const { hookPath, client } = await newEndpoint(server.url);
  const lines = [`${method} ${hookPath}${suffix} HTTP/1.1`, "Host: hooks.example", ...headers];
  expect((await sendRaw(server.port, lines, body)).status).toBe(200);
  return client.getRequest(1);
}

const ALWAYS = { host: "hooks.example", connection: "close" };

test.each([
  ["none", {}],
  ["those a proxy would rewrite", { "accept-encoding": "identity", "user-agent": "shop/1", cookie: "a=1; b=2" }],
  ["an empty one and a UTF-8 one", { "x-empty": "", "x-name": "Zoë ✓" }],
  ["names that an object has", { constructor: "a", ["__proto__"]: "b" }],
  ["a long one", { "x-long": "v".repeat(30_000) }],
  ["very many", Object.fromEntries(Array.from({ length: 2100 }, (_, n) => [`x-${n}`, "v"]))],
  ["an offer to upgrade", { upgrade: "h2c" }],
  ["an odd expectation", { expect: "nothing" }],
  ["Miniflare's orders", { "mf-original-url": "http://localhost/api/endpoints/", "mf-route-override": "dashboard" }],
])("the sender's headers are stored, and no others: %s", async (_, headers) => {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  expect((await capture({ headers: lines })).headers).toEqual({ ...ALWAYS, ...headers });
});

test("repeated headers are all kept, also those that Node would discard", async () => {
  const headers = ["Authorization: a", "Authorization: b", "X-Tag: c", "x-tag: d"];
  expect((await capture({ headers })).headers).toEqual({ ...ALWAYS, authorization: "a, b", "x-tag": "c, d" });
});

test.each([
  ["with a length", { headers: ["Content-Length: 4"], body: "body" }],
  ["in chunks", { headers: ["Transfer-Encoding: chunked"], body: "2\r\nbo\r\n2\r\ndy\r\n0\r\n\r\n" }],
  ["after 100 Continue", { headers: ["Expect: 100-continue", "Content-Length: 4"], body: "body" }],
  [
    "beside an offer to upgrade",
    { headers: ["Connection: Upgrade", "Upgrade: h2c", "Content-Length: 4"], body: "body" },
  ],
  ["on a GET", { method: "GET", headers: ["Content-Length: 4"], body: "body" }],
])("a body sent %s is stored", async (_, request) => {
  expect((await capture(request)).body).toBe("body");
});

test("the path and query are stored as sent", async () => {
  const stored = await capture({ suffix: "a%2fb//%zz?q=%7e+'&q" });
  expect([stored.path, stored.query]).toEqual(["/a%2fb//%zz", "q=%7e+'&q"]);
});

test("a compressed body comes back as the sender's bytes", async () => {
  const { url, client } = await newEndpoint(server.url);
  const body = gzipSync("packed");
  await fetch(url, { method: "POST", headers: { "content-encoding": "gzip" }, body });
  expect(Buffer.from(await client.getBody(1))).toEqual(body);
});

test("a sender cannot write the runtime's account of the request", async () => {
  const stored = await capture({ headers: ['MF-CF-Blob: {"clientAcceptEncoding":"forged"}'] });
  expect(stored.headers).toEqual(ALWAYS);
  expect(stored.ip).toBe("127.0.0.1");
});

test.each(["/cdn-cgi/local/scheduled", "/cdn-cgi/local/explorer/api/d1/database", "/cdn-cgi/platform-proxy"])(
  "%s is one more page of the dashboard, not a control",
  async (path) => {
    const [page, dashboard] = await Promise.all([path, "/"].map(async (to) => (await fetch(server.url + to)).text()));
    expect(page).toBe(dashboard);
    expect(page).toContain("<script");
  },
);

test.each([
  ["a length", "Content-Length: 9\r\n\r\nhalf"],
  ["chunks", "Transfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n"],
])("half a body with %s is not stored", async (_, rest) => {
  const { hookPath, url, client } = await newEndpoint(server.url);
  const socket = connect(server.port, "127.0.0.1");
  socket.write(`POST ${hookPath} HTTP/1.1\r\nHost: a\r\n${rest}`);
  await fetch(url, { method: "POST", body: "before" });
  await once(socket.destroy(), "close");
  await fetch(url, { method: "POST", body: "after" });
  expect((await client.listSummaries()).items.map(({ preview }) => preview)).toEqual(["after", "before"]);
});

test("a body past the limit is answered 413, not cut off", async () => {
  const { url } = await newEndpoint(server.url);
  expect((await fetch(url, { method: "POST", body: Buffer.alloc(MAX_BODY_BYTES + 1) })).status).toBe(413);
});

test.each([
  ["a length", `Content-Length: ${130 * MIB}`, (part) => [part], ""],
  ["chunks", "Transfer-Encoding: chunked", (part) => ["100000\r\n", part, "\r\n"], "0\r\n\r\n"],
])("a sender that reads only after writing 130 MiB with %s hears 413", async (_, header, frame, end) => {
  const { hookPath, client } = await newEndpoint(server.url);
  const socket = connect(server.port, "127.0.0.1").pause();
  const head = `POST ${hookPath} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n${header}\r\n\r\n`;
  const parts = Array(130).fill(frame(Buffer.alloc(MIB)));
  await pipeline([head, ...parts.flat(), end], socket, { end: false });
  expect(await text(socket)).toMatch(/^HTTP\/1.1 413 .*body_too_large/s);
  expect((await client.get()).last_seq).toBe(0);
});

test.each([
  [431, "head_too_large", "one header too long", [`x-long: ${"v".repeat(4 * MIB)}`]],
  [431, "head_too_large", "too many headers", Array.from({ length: 50_000 }, (_, n) => `x-${n}: v`)],
  [400, "invalid_http", "a malformed header", ["a b: c"]],
])("%i %s answers %s, however much more is on its way", async (status, code, _, headers) => {
  const { hookPath, client } = await newEndpoint(server.url);
  const refused = await sendRaw(server.port, [`POST ${hookPath} HTTP/1.1`, "Host: a", ...headers], "x".repeat(MIB));
  expect(refused.status).toBe(status);
  expect(JSON.parse(refused.answer.split("\r\n\r\n")[1])).toEqual({ error: expect.any(String), code });
  expect((await client.get()).last_seq).toBe(0);
});

test("none of this was printed", () => {
  expect(server.output()).toMatch(/Ctrl-C stops the server\.\n$/);
});

test("a head that never ends is answered 408", async () => {
  // The server itself waits a minute.
  const impatient = createServer({ headersTimeout: 50, connectionsCheckingInterval: 10 });
  await once(impatient.on("clientError", refuseUnreadable).listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => impatient.close());
  const socket = connect(impatient.address().port, "127.0.0.1");
  socket.write("POST /hooks/slow/ HTTP/1.1\r\nHost: a\r\n");
  expect(await text(socket)).toMatch(/^HTTP\/1.1 408 .*took too long.*request_timeout/s);
});
