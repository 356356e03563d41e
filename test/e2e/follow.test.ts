import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { contentOf } from "../../core/client/content.ts";
import { follow } from "../../core/client/follow.ts";
import { waitForRequest } from "../../core/client/wait.ts";
import { post } from "../support/following.ts";
import { newEndpoint } from "../support/http.ts";
import { startServer } from "../support/server.ts";

const realFetch = fetch;
let server;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.stop());
afterEach(() => vi.unstubAllGlobals());

async function endpointWith(...bodies) {
  const endpoint = await newEndpoint(server.url);
  for (const body of bodies) await post(endpoint.url, body);
  return endpoint;
}

async function take(count, steps) {
  const taken = [];
  for await (const { type, from, through } of steps) {
    if (taken.push(`${type} ${from ? `${from}-` : ""}${through}`) === count) break;
  }
  return taken;
}

const following = ({ slug }, options, signal) => follow({ server: server.url, signal }, slug, { after: 0, ...options });

test("a backlog of several pages comes in order, filtered or not", async () => {
  const endpoint = await endpointWith();
  await Promise.all(Array.from({ length: 105 }, () => post(endpoint.url, { n: 1 })));
  const all = Array.from({ length: 105 }, (_, at) => `request ${at + 1}`);
  expect(await take(105, following(endpoint))).toEqual(all);
  expect(await take(105, following(endpoint, { filter: '{"n": 1}' }))).toEqual(all);
});

test("deleted requests are gaps, and those that do not pass are told apart from them", async () => {
  const endpoint = await endpointWith({ n: 1 }, { n: 2 }, { n: 3 }, { n: 4 });
  for (const seq of [2, 4]) await endpoint.client.deleteRequest(seq);
  expect(await take(4, following(endpoint, { filter: '{"n": 3}' }))).toEqual([
    "filtered 1",
    "gap 2-2",
    "request 3",
    "gap 4-4",
  ]);
});

test("a read that fails is tried again", async () => {
  const endpoint = await endpointWith();
  const failures = [503, 429];
  const steps = following(endpoint, {
    onStatus() {
      vi.stubGlobal("fetch", (url, init) =>
        String(url).includes("oldest") && failures.length > 0
          ? Promise.resolve(new Response("", { status: failures.shift() }))
          : realFetch(url, init),
      );
      post(endpoint.url, 1);
    },
  });
  expect(await take(1, steps)).toEqual(["request 1"]);
  expect(failures).toEqual([]);
});

test("an endpoint that moves to a browser ends it with an error", async () => {
  const endpoint = await endpointWith();
  const steps = following(endpoint, { onStatus: () => endpoint.client.update({ storage: "browser" }) });
  await expect(take(1, steps)).rejects.toMatchObject({ code: "storage_conflict" });
});

test("news that is of no request or setting changes nothing", async () => {
  const endpoint = await endpointWith();
  await post(endpoint.url, 1);
  const onStatus = () => endpoint.client.deleteRequest(1).then(() => post(endpoint.url, 2));
  expect(await take(1, following(endpoint, { after: 1, onStatus }))).toEqual(["request 2"]);
});

test("a deleted endpoint ends it with an error", async () => {
  const endpoint = await endpointWith();
  await expect(
    take(1, following(endpoint, { onStatus: () => endpoint.client.delete().catch(() => {}) })),
  ).rejects.toMatchObject({ status: 404 });
});

test("aborting ends it at once, also in the middle of a page or before it began", async () => {
  const endpoint = await endpointWith(1, 2);
  const stop = new AbortController();
  const steps = following(endpoint, {}, stop.signal);
  await steps.next();
  stop.abort();
  expect(await steps.next()).toEqual({ done: true, value: undefined });
  expect(await take(1, following(endpoint, {}, stop.signal))).toEqual([]);
});

test("waiting finds the first new request that passes, also where there are no sockets", async () => {
  const { slug, url } = await endpointWith({ paid: true });
  vi.stubGlobal("WebSocket", undefined);
  const onListening = () => post(url, { paid: false }).then(() => post(url, { paid: true }));
  expect(await waitForRequest({ server: server.url }, slug, { filter: { paid: true }, onListening })).toMatchObject({
    seq: 3,
  });
  expect(await waitForRequest({ server: server.url }, slug, { after: 1 })).toMatchObject({ seq: 2 });
});

test("waiting ends with a timeout, an abort, or a filter or an endpoint that is wrong", async () => {
  const { slug } = await endpointWith();
  const wait = (options, signal) => waitForRequest({ server: server.url, signal }, slug, options);
  await expect(wait({ timeoutMs: 1 })).rejects.toMatchObject({ name: "TimeoutError" });
  const stop = new AbortController();
  await expect(wait({ onListening: () => stop.abort() }, stop.signal)).rejects.toMatchObject({ name: "AbortError" });
  await expect(wait({ filter: "{" })).rejects.toMatchObject({ code: "invalid_filter" });
  await expect(waitForRequest({ server: server.url }, "no-such-endpoint")).rejects.toMatchObject({ status: 404 });
});

test("a body that cannot be decompressed comes as it was sent, and a deleted one is an error", async () => {
  const { url, client } = await endpointWith();
  await fetch(url, { method: "POST", body: "plain", headers: { "content-encoding": "gzip" } });
  const [request, reasons] = [await client.getRequest(1), []];
  expect(String(Buffer.from((await contentOf(client, request, (reason) => reasons.push(reason))).bytes))).toBe("plain");
  expect(reasons).toEqual([expect.stringContaining("gzip")]);
  await client.deleteRequest(1);
  await expect(contentOf(client, request)).rejects.toMatchObject({ code: "request_not_found" });
});
