import { expect, test } from "vitest";
import { newEndpoint, sendRaw, watchOneHook } from "../support/http.ts";
import { testServer } from "../support/server.ts";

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

test("HOOKDIFF_ variables override those of wrangler.toml, except the mode", async () => {
  const { url } = await testServer({ hosted: true, env: { HOOKDIFF_MAX_BODY_BYTES: "4", HOOKDIFF_MODE: "local" } });
  const endpoint = await newEndpoint(url);
  expect(endpoint.visibility).toBe("private");
  expect((await fetch(endpoint.url, { method: "POST", body: "12345" })).status).toBe(413);
});
