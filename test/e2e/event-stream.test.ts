import { once } from "node:events";
import { Parser } from "@asyncapi/parser";
import { Ajv } from "ajv";
import { EventSource } from "eventsource";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { newEndpoint } from "../support/http.ts";
import { makeTempFolder, removeFolder } from "../support/process.ts";
import { startServer } from "../support/server.ts";

const data = makeTempFolder();
let server = await startServer({ data });
afterAll(() => server.stop().then(() => removeFolder(data)));

const send = (url, body) => fetch(url, { method: "POST", body });
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

async function listen({ slug }, query = "") {
  const source = new EventSource(`${server.url}/api/endpoints/${slug}/stream/${query}`);
  onTestFinished(() => source.close());
  const events = [];
  source.onmessage = ({ lastEventId, data }) => events.push({ id: lastEventId, message: JSON.parse(data) });
  await once(source, "open");
  return { source, events };
}

test("an EventSource with a ticket gets each request once, in order, through a killed server", async () => {
  const endpoint = await newEndpoint(server.url, { visibility: "private" });
  await send(endpoint.url, '{\n  "n": 1\n}');
  const { events } = await listen(endpoint, `${new URL(await endpoint.client.socketUrl()).search}&after=0`);
  await send(endpoint.url, "two\n\nlines");
  await eventually(() => events.length).toBe(2);

  // This one is stored while the client's port is closed.
  const { port } = server;
  await server.kill();
  server = await startServer({ data });
  await send(server.url + endpoint.hookPath, "missed");
  await server.kill();
  server = await startServer({ data, port });
  await eventually(() => events.length).toBe(3);
  await send(endpoint.url, "live");
  await eventually(() => events.map(({ id, message }) => [id, message.request.body])).toEqual([
    ["1", { n: 1 }],
    ["2", "two\n\nlines"],
    ["3", "missed"],
    ["4", "live"],
  ]);
});

test("the official parser takes the AsyncAPI document, whose schemas fit what is sent", async () => {
  const text = await (await fetch(`${server.url}/api/asyncapi.json`)).text();
  const { document, diagnostics } = await new Parser().parse(text);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  const ajv = new Ajv({ strict: false, validateFormats: false });
  const fits = (message) => ajv.validate(document.allMessages().get(message.type).payload().json(), message);

  const endpoint = await newEndpoint(server.url);
  await send(endpoint.url, "{}");
  const { source, events } = await listen(endpoint, "?after=0");
  await eventually(() => events.length).toBe(1);
  const reply = { target: "", status: 200, error: null, duration_ms: 1, headers: {}, body: "", body_truncated: false };
  await endpoint.client.recordReply(1, reply);
  await endpoint.client.update({ ttl_seconds: 1 });
  await eventually(() => source.readyState).toBe(EventSource.CLOSED);

  const messages = events.map(({ message }) => message);
  expect(messages.map(({ type }) => type)).toEqual([
    "request.received",
    "request.replied",
    "endpoint.updated",
    "endpoint.expired",
  ]);
  expect(messages.filter((message) => !fits(message))).toEqual([]);
  expect(fits({ type: "request.received", request: { ...messages[0].request, seq: "1" } })).toBe(false);
});
