import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "undici";
import { afterAll, expect, test } from "vitest";
import { watchForClose } from "../../cli/serve/close-frame.ts";
import { endpointClient } from "../../core/client/client.ts";
import { newEndpoint } from "../support/http.ts";
import { startServer } from "../support/server.ts";

const server = await startServer();
afterAll(() => server.stop());

test.each([
  ["only listens", ({ client }) => client.update({ visibility: "private" }), 1008, /now private/],
  ["sends more than 32 MiB", ({ socket }) => socket.send(new Uint8Array(48 * 1024 * 1024)), 1009, /too large/],
])("a client that %s hears its socket close, however busy the endpoint stays", async (_, provoke, code, reason) => {
  const { client, slug, hookPath } = await newEndpoint(server.url);
  const reader = endpointClient({ server: server.url }, slug);
  const socket = new WebSocket(await reader.socketUrl());
  await once(socket, "open");
  const closing = once(socket, "close");

  await provoke({ client, socket });
  for (; socket.readyState !== WebSocket.CLOSED; await sleep(50)) await fetch(server.url + hookPath);
  expect((await closing)[0]).toMatchObject({ code, reason: expect.stringMatching(reason), wasClean: true });
});

// Every byte of a payload or a mask would be taken for the start of a Close frame by a watcher that lost its place.
const filler = (count) => Array(count).fill(0x88);

test.each([
  ["alone and empty", [0x88, 0]],
  ["with a code", [0x88, 2, 3, 232]],
  ["masked", [0x88, 0x82, ...filler(6)]],
  ["after a short message", [0x81, 125, ...filler(125), 0x88, 0]],
  ["after a masked message of 16-bit length", [0x82, 0xfe, 1, 4, ...filler(4 + 260), 0x88, 0]],
  ["after a message of 64-bit length", [0x81, 127, 0, 0, 0, 0, 0, 1, 0, 2, ...filler(65_538), 0x88, 0]],
  ["after fragments and a ping", [0x01, 1, 0x88, 0x89, 0, 0x80, 1, 0x88, 0x88, 0]],
])("a Close frame is seen at its last byte, in parts of any size: %s", (_, bytes) => {
  for (const size of [1, 3, 100, bytes.length]) {
    const hasClosed = watchForClose();
    const seen = [];
    for (let at = 0; at < bytes.length; at += size) seen.push(hasClosed(Uint8Array.from(bytes.slice(at, at + size))));
    expect(seen.indexOf(true)).toBe(seen.length - 1);
    expect(hasClosed(Uint8Array.of(0x81, 5))).toBe(true);
  }
});
