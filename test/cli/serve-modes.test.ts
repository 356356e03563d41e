import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newEndpoint, sendRaw, watchOneHook } from "../support/http.ts";
import { descendantsOf, expectEnded, testFolder } from "../support/process.ts";
import { testServer } from "../support/server.ts";
import { runCli } from "./run-cli.ts";

const SOCKET_HEADERS = [
  "Connection: Upgrade",
  "Upgrade: websocket",
  "Sec-WebSocket-Version: 13",
  `Sec-WebSocket-Key: ${btoa("sixteen bytes...")}`,
];

test("--hosted makes endpoints private and answers any Host", async () => {
  const { url, port, output } = await testServer({ hosted: true });
  const endpoint = await newEndpoint(url);
  const list = `/api/endpoints/${endpoint.slug}/requests/`;
  expect(output()).toContain("under the hosted rules");
  expect(endpoint.visibility).toBe("private");
  expect((await fetch(url + list)).status).toBe(401);
  expect((await watchOneHook(endpoint, "hello")).body).toBe("hello");

  const withKey = [`GET ${list} HTTP/1.1`, "Host: hooks.example", `Authorization: Bearer ${endpoint.key}`];
  expect((await sendRaw(port, withKey)).status).toBe(200);

  const socket = await sendRaw(port, [`GET /ws/endpoints/${endpoint.slug}/ HTTP/1.1`, "Host: a", ...SOCKET_HEADERS]);
  expect(socket.status).toBe(401);
  expect(JSON.parse(socket.answer.split("\r\n\r\n")[1])).toHaveProperty("code");
});

test("a --host beyond loopback passes hooks and health alone, whatever a request claims", async () => {
  const server = await testServer({ args: ["--host", "0.0.0.0"] });
  const port = Number(server.output().match(/nothing else, to http:\S+:(\d+)\/hooks/)[1]);
  const { slug, hookPath, client } = await newEndpoint(server.url);
  const status = async (target, headers = []) =>
    (await sendRaw(port, [`GET ${target} HTTP/1.1`, "Host: localhost", ...headers])).status;

  for (const target of [hookPath, "/healthz", "/readyz/"]) expect(await status(target), target).toBe(200);
  expect((await client.getRequest(1)).headers).toEqual({ host: "localhost", connection: "close" });

  const api = `/api/endpoints/${slug}/`;
  const disguises = [`/hooks/..${api}`, `/hooks/%2e%2e${api}`, `//a/hooks/..${api}`, `http://localhost${api}`];
  for (const target of ["/", api, "/cdn-cgi/local/scheduled", ...disguises]) {
    expect(await status(target), target).toBe(403);
  }
  expect(await status(`/ws/endpoints/${slug}/`, SOCKET_HEADERS)).toBe(403);
});

/** A PATH with nothing on it but this script as cloudflared, so that no real tunnel can open. */
function withCloudflared(script) {
  const PATH = testFolder();
  if (script) writeFileSync(join(PATH, "cloudflared"), `#!/bin/sh\necho "$@" > "$0.args"\n${script}`, { mode: 0o755 });
  return { PATH };
}

const TUNNEL = "https://some-four-random-words.trycloudflare.com";
const OPENS = `echo "INF Requesting new quick Tunnel on trycloudflare.com...\nINF |  ${TUNNEL}  |" >&2; exec /bin/sleep 60`;

test("--tunnel shows public hook URLs, passes hooks alone even when hosted, and ends with the server", async () => {
  const env = { ...withCloudflared(OPENS), HOOKDIFF_MAX_BODY_BYTES: "4", HOOKDIFF_MODE: "local" };
  const server = await testServer({ hosted: true, args: ["--tunnel"], env });
  const endpoint = await newEndpoint(server.url);
  expect(server.output()).toContain(`${TUNNEL}/hooks/{slug}/`);
  expect(endpoint).toMatchObject({ url: TUNNEL + endpoint.hookPath, visibility: "private" });

  const [, entrance] = readFileSync(join(env.PATH, "cloudflared.args"), "utf8").match(/^tunnel .*--url (\S+)/);
  const send = async (path, body) => (await fetch(entrance + path, { method: "POST", body })).status;
  expect([await send(endpoint.hookPath, "1234"), await send(endpoint.hookPath, "12345")]).toEqual([200, 413]);
  expect([await send("/api/endpoints/"), (await fetch(entrance)).status]).toEqual([403, 403]);

  const processes = descendantsOf(server.pid);
  expect(processes.map(({ command }) => command)).toContainEqual(expect.stringContaining("sleep"));
  await server.kill();
  await expectEnded(processes);
});

test("serve says why it cannot start: no cloudflared, one that fails or ends, or a wrong variable", async () => {
  const cases = [
    [withCloudflared(), "brew install cloudflared"],
    [withCloudflared('echo "failed to request https://api.trycloudflare.com/tunnel" >&2'), "  failed to request"],
    [withCloudflared(`echo ${TUNNEL}`), `cloudflared has ended, and ${TUNNEL} with it`],
    [{ ...withCloudflared(), HOOKDIFF_SIGN_UP: "closed" }, 'HOOKDIFF_SIGN_UP must be "invitation" or "open".'],
  ];
  const runs = cases.map(async ([env, message]) => {
    const outcome = await runCli(["serve", "--tunnel", "--port", "0"], { env });
    expect(outcome).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
  await Promise.all(runs);
});
