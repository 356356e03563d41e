import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, inject, test } from "vitest";
import { post, startFollowing } from "../support/following.ts";
import { newEndpoint, sendRaw } from "../support/http.ts";
import { freePort, launchCli, testFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { selfSigned } from "../support/tls.ts";

const server = inject("server");

async function setUp({ answer, receiver, settings } = {}) {
  const [endpoint, app, home] = [
    await newEndpoint(server.url, settings),
    await startReceiver(answer, receiver),
    testFolder(),
  ];
  return {
    endpoint,
    app,
    home,
    forward: (flags = [], { to = app.url, ...options } = {}) =>
      startFollowing(["forward", endpoint.url, "--to", to, ...flags], { home, ...options }),
    async send(...numbers) {
      for (const n of numbers) await post(endpoint.url, n);
    },
    bodies: () => app.received.map(({ body }) => String(body)).join(),
  };
}

const answering =
  (...statuses) =>
  (reply) =>
    reply.writeHead(statuses.shift() ?? 200).end();

describe("what the app receives", () => {
  test("the method, raw path and query, headers and exact bytes, for every kind of request", async () => {
    const { endpoint, app, forward } = await setUp();
    const cli = await forward([], { to: `${app.url}/base/?k=1` });
    const head = (line, ...headers) => [line.replace("~", endpoint.hookPath), "Host: my.tunnel.example", ...headers];
    const [large, gzipped] = [randomBytes(25 * 1024 * 1024), gzipSync('{"id":1.0}')];
    await sendRaw(
      server.port,
      head(
        "PURGE ~a%2Fb//%zz/?a=1&a=%7e+&b HTTP/1.1",
        "X-Name: café",
        "X-Empty:",
        "Keep-Alive: timeout=5",
        "Expect: 100-continue",
        "Content-Length: 2",
      ),
      "{}",
    );
    await sendRaw(server.port, head("GET ~ HTTP/1.1", "Transfer-Encoding: chunked"), "2\r\nhi\r\n0\r\n\r\n");
    await sendRaw(server.port, head("HEAD ~ HTTP/1.1"));
    await fetch(endpoint.url, { method: "PUT", body: gzipped, headers: { "content-encoding": "gzip" } });
    await fetch(endpoint.url, { method: "POST", body: large });
    await cli.waitFor(/#5 /);

    expect(app.received.map(({ method }) => method)).toEqual(["PURGE", "GET", "HEAD", "PUT", "POST"]);
    expect(app.received.map(({ url }) => url).slice(0, 2)).toEqual([
      "/base/a%2Fb//%zz/?k=1&a=1&a=%7e+&b",
      "/base/?k=1",
    ]);
    expect(app.received[0].headers).toEqual({
      host: `127.0.0.1:${app.port}`,
      connection: "keep-alive",
      "content-length": "2",
      "x-name": Buffer.from("café").toString("latin1"),
      "x-empty": "",
      "hookdiff-original-url": `https://my.tunnel.example${endpoint.hookPath}a%2Fb//%zz/?a=1&a=%7e+&b`,
      "hookdiff-request-id": (await endpoint.client.getRequest(1)).id,
    });
    expect(["{}", "hi", "", gzipped, large].map((sent, at) => app.received[at].body.equals(Buffer.from(sent)))).toEqual(
      Array(5).fill(true),
    );
    expect(app.received[3].headers["content-encoding"]).toBe("gzip");
  });

  test("--header adds, overrides and removes, and --filter leaves requests out", async () => {
    const { app, forward, send, bodies } = await setUp();
    const cli = await forward([
      "-H",
      "X-New: 1",
      "--header",
      "Host: shop.test",
      "-H",
      "User-Agent:",
      "--filter",
      '{"n": {"$gt": 1}}',
    ]);
    await send({ n: 1 }, { n: 2 });
    await cli.waitFor(/#2 /);
    expect(bodies()).toBe('{"n":2}');
    expect(app.received[0].headers).toMatchObject({ "x-new": "1", host: "shop.test" });
    expect(app.received[0].headers).not.toHaveProperty("user-agent");
  });
});

describe("the cursor", () => {
  test("a first run starts from now, a restart delivers what was missed, and a gap is reported", async () => {
    const { endpoint, home, forward, send, bodies } = await setUp();
    await send(1);
    expect(await (await forward()).end("SIGINT")).toBe(0);
    await send(2, 3, 4, 5, 6);
    for (const seq of [3, 4, 6]) await endpoint.client.deleteRequest(seq);
    const cli = await forward();
    await cli.waitFor(/Gap: #3 to #4 are no longer stored[\s\S]*Gap: #6 is/);
    expect(bodies()).toBe("2,5");

    const folder = join(home, "hookdiff/cursors");
    const [file] = readdirSync(folder)
      .filter((name) => name.endsWith(".json"))
      .map((name) => join(folder, name));
    await cli.end("SIGTERM");
    expect(statSync(file).mode & 0o777).toBe(0o600);
    writeFileSync(file, "");
    await expect(forward()).rejects.toThrow(/Exited with 2[\s\S]*cannot be read\. Say where to start with --from/);
  });

  test("--from starts with that request, and each target has a cursor of its own", async () => {
    const { app, forward, send, bodies } = await setUp();
    await send(1, 2, 3);
    await (await forward(["--from", "2"])).waitFor(/#3 /);
    await (await forward(["--from", "start"], { to: `${app.url}/other` })).waitFor(/#3 /);
    expect(bodies()).toBe("2,3,1,2,3");
  });
});

describe("the app's answer", () => {
  test("an error or a redirect is shown and recorded, and blocks nothing", async () => {
    const answers = [
      (reply) =>
        reply.writeHead(500, { "set-cookie": "session=1", "content-encoding": "gzip" }).end(gzipSync("broken")),
      (reply) => reply.writeHead(302, { location: "/login\x9b" }).end(),
      () => {},
      (reply) => reply.end("x".repeat(100_000)),
    ];
    const { endpoint, app, forward, send } = await setUp({ answer: (reply) => answers.shift()(reply) });
    const cli = await forward(["--timeout", "1.5"], { to: `${app.url}/?token=secret` });
    await send(1, 2, 3, 4);
    await cli.waitFor(/#4 /);
    await cli.end("SIGINT");
    expect(
      cli
        .stdout()
        .replace(/^\S+ {2}| {2}\d+ ms/gm, "")
        .split("\n"),
    ).toEqual([
      "#1  POST /  → 500 Internal Server Error",
      expect.stringMatching(/^#2 {2}POST \/ {2}→ 302 Found {2}to \/login[ -~\ufffd]+ \(not followed\)$/),
      "#3  POST /  → no answer within 1.5 s",
      "#4  POST /  → 200 OK",
      "",
    ]);
    const replies = (await endpoint.client.listRequests({ order: "oldest" })).items.map(({ reply }) => reply);
    expect(replies).toMatchObject([
      { status: 500, body: "broken", target: `${app.url}/` },
      { status: 302 },
      { status: null, error: "no answer within 1.5 s" },
      { status: 200, body_truncated: true },
    ]);
    expect(replies[0].headers).not.toHaveProperty("set-cookie");
  });

  test("--retry holds back the rest until it succeeds or runs out", async () => {
    const { forward, send, bodies } = await setUp({ answer: answering(500, 200, 503, 503) });
    const cli = await forward(["--retry", "1", "--json"]);
    await send(1, 2, 3);
    await cli.waitFor(/"seq":3.*\n/);
    expect(bodies()).toBe("1,1,2,2,3");
    expect(
      cli
        .json()
        .map(({ status, will_retry }) => `${status}${will_retry ? "+" : ""}`)
        .join(),
    ).toBe("500+,200,503+,503,200");
  });

  test("a request that crashes the app every time is given up on", async () => {
    let count = 0;
    const { forward, send, bodies } = await setUp({
      answer: (reply) => (++count <= 3 ? reply.destroy() : reply.end()),
    });
    const cli = await forward();
    await send(1, 2);
    await cli.waitFor(/#1 .*closed without an answer {2}\d+ ms\n.*#2 /);
    expect(bodies()).toBe("1,1,1,2");
  });
});

describe("reaching the app", () => {
  test("an app that is down is waited for, also behind a forwarded port that accepts and closes", async () => {
    const { forward, send } = await setUp();
    const port = await freePort();
    const cli = await forward([], { to: String(port) });
    await send(1, 2);
    await cli.waitFor(/Waiting for http:\/\/localhost:\d+\/ \(connection refused\)/);
    const forwarder = createServer((socket) =>
      socket
        .on("error", () => {})
        .resume()
        .end(),
    ).listen(port, "127.0.0.1");
    await cli.waitFor(/Waiting for \S+ \(connection closed without an answer\)/);
    await once(forwarder.close(), "close");
    const app = await startReceiver(undefined, { port });
    await cli.waitFor(/#2 .*200/);
    expect(app.received.map(({ body }) => String(body))).toEqual(["1", "2"]);
  });

  test.each(["127.0.0.1", "::1"])("localhost finds an app that listens only on %s", async (host) => {
    const { app, forward, send, bodies } = await setUp({ receiver: { host } });
    const cli = await forward([], { to: `localhost:${app.port}` });
    await send(1);
    await cli.waitFor(/#1 .*200/);
    expect(bodies()).toBe("1");
  });

  test("a certificate that cannot be trusted is waited on, unless --insecure accepts it", async () => {
    const { forward, send, bodies } = await setUp({ receiver: { tls: await selfSigned() } });
    const wary = await forward();
    await send(1);
    await wary.waitFor(/--insecure accepts its certificate/);
    await wary.end("SIGINT");
    await (await forward(["--insecure"])).waitFor(/#1 .*200/);
    expect(bodies()).toBe("1");
  });

  test("--insecure does not make it trust the server", async () => {
    const impostor = await startReceiver(undefined, { tls: await selfSigned() });
    await startFollowing(["forward", `${impostor.url}/hooks/orders/`, "--to", "3000", "--insecure"], {
      home: testFolder(),
      ready: /Trying again/,
    });
    expect(impostor.received).toEqual([]);
  });

  test("a proxy is used for the server unless NO_PROXY names it, and never for an app on loopback", async () => {
    const { forward, send } = await setUp();
    const proxy = await startReceiver((reply) => reply.writeHead(502).end());
    await (await forward([], { env: { HTTP_PROXY: proxy.url }, ready: /status 502/ })).end("SIGINT");
    expect(proxy.received[0].url).toContain(`${server.url}/api/endpoints/`);
    proxy.received.length = 0;
    const cli = await forward([], { env: { HTTP_PROXY: proxy.url, NO_PROXY: `127.0.0.1:${server.port}` } });
    await send(1);
    await cli.waitFor(/#1 .*200/);
    expect(proxy.received).toEqual([]);
  });
});

describe("trouble", () => {
  test("a private endpoint needs its key, and deleting it ends the run", async () => {
    const { endpoint, forward } = await setUp({ settings: { visibility: "private" } });
    await expect(forward()).rejects.toThrow(/Exited with 2[\s\S]*--key/);
    const cli = await forward(["--key", endpoint.key]);
    await endpoint.client.delete();
    expect(await cli.exited).toBe(2);
  });

  test("forwarding to the endpoint itself is refused", async () => {
    const { endpoint, forward } = await setUp();
    await expect(forward([], { to: endpoint.url })).rejects.toThrow(/would come round again/);
  });

  test.each([
    [["--to", "ftp://x"], "Write it like http://localhost:3000/webhooks"],
    [["--to", "3000", "-H", "A: 1\r\nB: 2"], "on one line"],
    [["--to", "3000", "--filter", '{"a": {"$big": 1}}'], "$big"],
    [["--to", "3000", "--timeout", "0"], "Give seconds above 0"],
    [["--to", "3000", "--from", "now"], "Give start, or a request's number"],
  ])("%j is refused", async (flags, message) => {
    const cli = launchCli(["forward", "orders", ...flags]);
    expect(await cli.exited).toBe(2);
    expect(cli.output()).toContain(message);
  });
});
