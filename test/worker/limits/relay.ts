import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { MAX_RELAYED_BODY_BYTES } from "../../../core/wire/limits.ts";
import { MAX_UNCONFIRMED_BYTES } from "../../../worker/relay/relay.ts";
import { sweep } from "../../../worker/sweep/sweep.ts";
import { call, MIB, newEndpoint, noise, range, refusal } from "../support/client.ts";
import { deliveringEndpoint } from "../support/delivery.ts";
import { importInto, patch, publish, rateOf, seqsOf } from "../support/limits.ts";
import { connect } from "../support/socket.ts";

const kept = (id) => JSON.stringify({ type: "kept", id });
const openKeeper = (endpoint) => connect(endpoint, "?keep=true", { key: endpoint.key });

async function withKeeper(settings, { confirms = true } = {}) {
  const endpoint = await newEndpoint({ storage: "browser", respond_timeout_ms: 25_000, ...settings });
  const keeper = await openKeeper(endpoint);
  if (confirms)
    keeper.socket.addEventListener("message", ({ data }) => {
      const { request } = JSON.parse(data);
      if (request) keeper.socket.send(kept(request.id));
    });
  return { endpoint, keeper };
}

it("relays a request whole, as each role may see it, and stores no part of it", async () => {
  const { endpoint, keeper } = await withKeeper();
  const reader = await connect(endpoint);
  const body = `{"type":"needle","needle":12345678901234567890,"pad":"${"x".repeat(100_000)}"}`;
  const headers = { "x-gitlab-token": "needle", "idempotency-key": "needle" };
  expect((await endpoint.send(body, { suffix: "needle?needle", headers })).status).toBe(200);
  await sweep(env, Date.now());
  expect([await keeper.seen(1), await reader.seen(1)]).toEqual([[1], [1]]);
  expect(keeper.texts[0]).toContain(`"body":${body}`);
  expect(keeper.messages()[0].request).toMatchObject({ headers, body_omitted: false, body_base64: btoa(body) });
  expect(reader.messages()[0].request.headers).not.toHaveProperty("x-gitlab-token");

  const inD1 = ["endpoints", "requests", "claims"].map((table) =>
    env.DB.prepare(`SELECT * FROM ${table} ORDER BY rowid DESC LIMIT 5`),
  );
  const inHub = await runInDurableObject(endpoint.hub(), (_, { storage }) => [
    ...storage.kv.list(),
    ...storage.sql.exec("SELECT name FROM sqlite_master WHERE name = 'chunks'"),
  ]);
  expect(JSON.stringify([await env.DB.batch(inD1), inHub])).not.toMatch(/needle|chunks/);
  expect(await endpoint.read()).toMatchObject({ last_seq: 1, can_send: false, request_count: 0, stored_bytes: 0 });
  expect((await endpoint.read("stats/")).totals.requests).toBe(1);
});

it("relays up to its limit, as sent and as decompressed", async () => {
  const { endpoint, keeper } = await withKeeper();
  const zipped = (size) => [gzipSync("a".repeat(size)), { headers: { "content-encoding": "gzip" } }];
  const [bytes, compressed] = [noise(MAX_RELAYED_BODY_BYTES), zipped(MAX_RELAYED_BODY_BYTES)];
  for (const given of [[bytes], compressed]) expect((await endpoint.send(...given)).status).toBe(200);
  expect(keeper.messages().map(({ request, decoded_base64 }) => [request.body_base64, decoded_base64])).toEqual([
    [bytes.toString("base64"), undefined],
    [compressed[0].toString("base64"), btoa("a".repeat(MAX_RELAYED_BODY_BYTES))],
  ]);
  for (const given of [[noise(MAX_RELAYED_BODY_BYTES + 1)], [noise(MIB)], zipped(MAX_RELAYED_BODY_BYTES + 1)])
    await refusal(endpoint.send(...given), 413, "body_too_large");
  expect((await endpoint.read()).last_seq).toBe(2);
});

it("answers 503 while no keeper is connected, and shows nobody else the request", async () => {
  const endpoint = await newEndpoint({ storage: "browser" });
  const reader = await connect(endpoint);
  const response = await endpoint.send("{}");
  expect(response.headers.get("retry-after")).toBe("5");
  await refusal(response, 503, "nobody_connected");
  expect(await reader.seen()).toEqual([]);
});

it("answers 200 only once a keeper that was sent the request has confirmed it", async () => {
  const { endpoint, keeper } = await withKeeper({}, { confirms: false });
  const [other, reader] = [await openKeeper(endpoint), await connect(endpoint)];
  const sending = endpoint.send("{}");
  await keeper.seen(1);
  const { id } = keeper.messages()[0].request;
  for (const text of ["{", "null", new Uint8Array(1), kept("another"), JSON.stringify({ id })])
    keeper.socket.send(text);
  for (const { socket } of [reader, await openKeeper(endpoint)]) socket.send(kept(id));
  for (const { socket } of [keeper, other]) socket.close();
  await refusal(sending, 503, "not_kept");
});

it("goes on waiting for one keeper when another leaves, but not past the timeout", async () => {
  const { endpoint, keeper } = await withKeeper({}, { confirms: false });
  const other = await openKeeper(endpoint);
  const sending = endpoint.send("{}");
  await other.seen(1);
  other.socket.close();
  await other.closed;
  keeper.socket.send(kept(other.messages()[0].request.id));
  expect((await sending).status).toBe(200);
  await patch(endpoint, { respond_timeout_ms: 1 });
  await refusal(endpoint.send("{}"), 503, "not_kept");
  expect(await keeper.closed).toBe(1013);
});

it("sends a stalled browser only so much", async () => {
  const { endpoint, keeper } = await withKeeper({}, { confirms: false });
  const body = "a".repeat(MAX_RELAYED_BODY_BYTES);
  const sending = range(1, MAX_UNCONFIRMED_BYTES / MAX_RELAYED_BODY_BYTES).map(() => endpoint.send(body));
  await refusal((await Promise.race(sending)).clone(), 503, "not_kept");
  expect(await keeper.seen(31)).toHaveLength(31);
  keeper.socket.close();
  await Promise.all(sending);
});

it("applies the endpoint's other rules", async () => {
  const response = { status: 202, fail_first: 1 };
  const { endpoint, keeper } = await withKeeper({
    rate_limit_per_minute: 2,
    json_only: true,
    path_prefix: "a",
    response,
  });
  const answers = [];
  for (const [body, suffix] of [
    ["{}", "b"],
    ["text", "a"],
    ["{}", "a"],
    ["{}", "a"],
    ["{}", "a"],
  ])
    answers.push(rateOf(await endpoint.send(body, { suffix })));
  expect(answers).toEqual([
    [404, null, null],
    [400, "2", "2"],
    [500, "2", "1"],
    [202, "2", "0"],
    [429, "2", "0"],
  ]);
  expect(await keeper.seen(2)).toEqual([1, 2]);
});

it("refuses what needs the server's storage", async () => {
  const endpoint = await deliveringEndpoint({ storage: "browser" });
  for (const asking of [
    publish(endpoint),
    importInto(endpoint, "small"),
    importInto(endpoint, "large", "a".repeat(MIB)),
    endpoint.ask("POST", "destinations/", { url: "https://app.example/" }),
    patch(endpoint, { deduplicate: {} }),
    call("/api/endpoints/", { json: { storage: "browser", deduplicate: {} } }),
  ])
    await refusal(asking, 409, "storage_conflict");
});

it("is what an endpoint becomes only once it has no requests or destinations, and it can go back", async () => {
  const endpoint = await deliveringEndpoint();
  await endpoint.sendMany(1);
  const destination = await endpoint.add();
  const move = () => patch(endpoint, { storage: "browser", name: "Moved" });
  expect(await refusal(move(), 409, "storage_conflict")).toContain("has destinations");
  await endpoint.ask("DELETE", destination.path);
  expect(await refusal(move(), 409, "storage_conflict")).toContain("has requests");
  expect(await endpoint.read()).toMatchObject({ storage: "server", name: null });
  await endpoint.ask("DELETE", "requests/");
  expect((await move()).status).toBe(200);
  await patch(endpoint, { storage: "server", deduplicate: {} });
  await endpoint.sendMany(1);
  expect(await seqsOf(endpoint)).toEqual([2]);
});
