import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { verify } from "@octokit/webhooks-methods";
import { expect, inject, onTestFinished, test } from "vitest";
import { newEndpoint } from "../support/http.ts";
import { ROOT } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { userOf } from "./run-cli.ts";

const BYTES = Uint8Array.of(0, 255, 13, 10);
const server = inject("server");

async function captured() {
  const endpoint = await newEndpoint(server.url, { signature: { provider: "github", secret: "key" } });
  await fetch(endpoint.url, { method: "PUT", body: BYTES, headers: { "x-old": "1" } });
  return endpoint;
}

test("replay sends the exact bytes, or an edited request signed afresh, and shows the answer", async () => {
  const [{ slug, key }, { hookdiff }] = [await captured(), userOf(server)];
  const statuses = [200, 422];
  const app = await startReceiver((reply) => reply.writeHead(statuses.shift(), { "x-app": "1" }).end("done\x1b[2J"));
  const plain = await hookdiff(["replay", `${slug}#1`, "--to", `${app.url}/in`, "--key", key]);
  expect(plain).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^200 OK {2}\d+ ms\n[\s\S]*x-app: 1\n[\s\S]*\ndone\\u001b\[2J\n$/),
  });
  expect(app.received[0]).toMatchObject({
    method: "PUT",
    url: "/in",
    body: Buffer.from(BYTES),
    headers: { "x-old": "1" },
  });

  const flags = ["-X", "post", "-H", "X-Old:", "--file", "new.json", "--resign", "--json"];
  const edited = await hookdiff(["replay", slug, "1", "--to", app.url, "--key", key, ...flags], {
    files: { "new.json": "\ufeff{}\r\n" },
  });
  expect([edited.code, JSON.parse(edited.stdout).status]).toEqual([1, 422]);
  const { method, headers, body } = app.received[1];
  expect([method, headers["x-old"], String(body)]).toEqual(["POST", undefined, "\ufeff{}\r\n"]);
  expect(await verify("key", String(body), headers["x-hub-signature-256"])).toBe(true);
});

test("replay names what it lacks", async () => {
  const [{ slug }, { hookdiff }] = [await captured(), userOf(server)];
  const runs = [[], ["1"], ["1", "--file", "binary"]].map((args) =>
    hookdiff(["replay", slug, ...args, "--to", server.url], { files: { binary: BYTES } }),
  );
  expect((await Promise.all(runs)).map(({ code, stderr }) => `${code} ${stderr}`)).toEqual([
    expect.stringMatching(/^2 Name the request/),
    expect.stringMatching(/^2 .*--key/),
    expect.stringMatching(/^2 binary: It is not UTF-8/),
  ]);
});

test.each([
  ["stripe", []],
  ["twilio", ['{"a":1}', "--path", "/sms?x=1"]],
  ["mailgun", []],
])("an endpoint created for %s accepts what send --provider signs, and rejects the rest", async (provider, args) => {
  const { hookdiff } = userOf(server);
  const slug = `signed-${provider}`;
  await hookdiff(["create", "--slug", slug, "--provider", provider, "--reject"], { env: { HOOKDIFF_SECRET: "key" } });
  const runs = [["--provider", provider], []].map((flags) => hookdiff(["send", slug, ...args, ...flags]));
  expect((await Promise.all(runs)).map(({ stdout }) => stdout.slice(0, 3))).toEqual(["200", "401"]);
});

test("create makes up a secret if none is given, and send refuses another provider", async () => {
  const { hookdiff } = userOf(server);
  const { stdout, stderr } = await hookdiff(["create", "--provider", "github"]);
  expect(stderr).toMatch(/secret, which is not shown again: [\da-f]{64}/);
  expect((await hookdiff(["create", "--provider", "stripe"])).stderr).toContain("stripe issues the secret itself");
  expect(await hookdiff(["send", stdout.trim(), "--provider", "stripe"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("has a secret for github"),
  });
});

test("the MCP server replays to loopback, and refuses an origin that it was not started with", async () => {
  const [{ slug, key }, app] = [await captured(), await startReceiver((reply) => reply.end("done"))];
  const client = new Client({ name: "test", version: "1" });
  const args = [join(ROOT, "dist/cli/main.js"), "mcp", "--server", server.url, "--key", key];
  await client.connect(new StdioClientTransport({ command: process.execPath, args }));
  onTestFinished(() => client.close());
  const replay = async (url) =>
    (await client.callTool({ name: "replay_request", arguments: { slug, seq: 1, url, body: "edited" } })).content[0]
      .text;
  expect(JSON.parse(await replay(app.url))).toMatchObject({ status: 200, untrusted_data: { body: "done" } });
  // This spelling leads to the same receiver, but is not one that counts as loopback.
  expect(await replay(`http://[::ffff:127.0.0.1]:${app.port}/`)).toContain("--replay-to");
  expect(app.received.map(({ body }) => String(body))).toEqual(["edited"]);
});
