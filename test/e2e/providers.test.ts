import { once } from "node:events";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { sign, verify } from "@octokit/webhooks-methods";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { publicNetwork } from "../../cli/serve/public-network.ts";
import { endpointClient } from "../../core/client/client.ts";
import { MAX_BODY_BYTES } from "../../core/wire/limits.ts";
import { exported, imported, noise } from "../support/export.ts";
import { newEndpoint } from "../support/http.ts";
import { makeTempFolder, removeFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { startServer } from "../support/server.ts";

const server = await startServer();
afterAll(() => server.stop());

const signature = { provider: "github", secret: "a secret", on_invalid: "reject" };
const post = (url, body, headers) => fetch(url, { method: "POST", body, headers });

test("a replay brings the largest body whole, and follows no redirect", async () => {
  const app = await startReceiver((reply) => reply.writeHead(307, { location: "/elsewhere" }).end("moved"));
  const { url, client } = await newEndpoint(server.url);
  const body = noise(MAX_BODY_BYTES);
  await post(`${url}own`, body, { "content-encoding": "gzip" });
  const result = await client.replay(1, { url: `${app.url}/in?a=%2F`, headers: { "x-note": "privé" } });
  expect(result).toMatchObject({ status: 307, headers: { location: "/elsewhere" }, body: "moved" });
  expect(app.received.map((each) => [each.url, each.headers["content-encoding"], each.body.equals(body)])).toEqual([
    ["/in?a=%2F", "gzip", true],
  ]);
  expect(server.output()).not.toContain("priv");
});

test("an edited replay passes the provider's own check, and a target that hangs up is a 502", async () => {
  const app = await startReceiver((reply) => reply.destroy());
  const { url, client } = await newEndpoint(server.url, { signature });
  await post(url, "{}");
  await expect(client.replay(1, { url: app.url, body: '{"a":"é"}', resign: true })).rejects.toMatchObject({
    status: 502,
    code: "target_unreachable",
  });
  expect(await verify(signature.secret, '{"a":"é"}', app.received[0].headers["x-hub-signature-256"])).toBe(true);
});

test("a responder's compressed answer reaches the sender as it was", async () => {
  const { url, client } = await newEndpoint(server.url, { respond_timeout_ms: 25_000 });
  const socket = new WebSocket(await client.socketUrl({ respond: true }));
  onTestFinished(() => socket.close());
  await once(socket, "open");
  const pending = post(url, "{}", { origin: "http://page.localhost" });
  await once(socket, "message");
  await client.respond(1, { status: 418, headers: { "content-encoding": "gzip" }, body: gzipSync("tea") });
  const answer = await pending;
  expect([answer.status, await answer.text()]).toEqual([418, "tea"]);
});

test.each(["jsonl", "har"])("a rejected request stays so through %s", async (format) => {
  const [source, copy] = [await newEndpoint(server.url, { signature }), await newEndpoint(server.url)];
  await post(source.url, "{}");
  await imported(copy.client, await exported(source.client, format));
  expect((await copy.client.getRequest(1)).rejected).toBe(true);
});

test("serve keeps its key across restarts, for its user alone, and says when it has been lost", async () => {
  const data = makeTempFolder();
  onTestFinished(() => removeFolder(data));
  const headers = { "x-hub-signature-256": await sign(signature.secret, "{}") };
  let endpoint;
  async function answerAfterStart(options = {}) {
    const { url, stop } = await startServer({ data, ...options });
    try {
      endpoint ??= await newEndpoint(url, { signature });
      const answer = await (await post(url + endpoint.hookPath, "{}", headers)).json();
      if (options.hosted) {
        const client = endpointClient({ server: url, key: endpoint.key }, endpoint.slug);
        await expect(client.replay(1, { url })).rejects.toMatchObject({ code: "target_not_allowed" });
      }
      return answer;
    } finally {
      await stop();
    }
  }
  expect([
    await answerAfterStart(),
    await answerAfterStart({ hosted: true, env: { HOOKDIFF_ANONYMOUS_SENDING: "true" } }),
  ]).toEqual(Array(2).fill({ success: true }));
  expect(statSync(join(data, "deployment.key")).mode & 0o777).toBe(0o600);
  rmSync(join(data, "deployment.key"));
  expect((await answerAfterStart()).code).toBe("secret_unreadable");
});

test.each([
  ["refuses a loopback receiver, with no guard in front", {}, 502, 0],
  ["passes on what its rules allow, and follows no redirect", { allow: ["127.0.0.1/32"], deny: [] }, 307, 1],
])("the network of serve --hosted %s", async (_, rules, status, count) => {
  const app = await startReceiver((reply) => reply.writeHead(307, { location: "/elsewhere" }).end());
  const network = publicNetwork("2026-12-01");
  Object.assign(network.serviceBindings.NETWORK.network, rules);
  const script = `export default {
    fetch: () => fetch("${app.url}", { redirect: "manual" }).catch(() => new Response(null, { status: 502 })),
  };`;
  const sender = {
    name: "sender",
    compatibilityDate: "2026-12-01",
    modules: true,
    script,
    outboundService: network.name,
  };
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({ host: "127.0.0.1", cf: false, workers: [sender, network] }),
  );
  onTestFinished(() => miniflare.dispose());
  expect((await fetch(await miniflare.ready, { redirect: "manual" })).status).toBe(status);
  expect(app.received).toHaveLength(count);
});
