import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { MINUTE, skip, stopClock } from "../support/alerts.ts";
import { call, MIB, newEndpoint, noise, range, refusal } from "../support/client.ts";
import { databaseWith } from "../support/faults.ts";
import { importInto, patch, publish, rateOf, seqsOf } from "../support/limits.ts";

stopClock();

it("counts down, refuses until the minute is over, and counts the refusals", async () => {
  const endpoint = await newEndpoint({ rate_limit_per_minute: 2 });
  expect(rateOf(await endpoint.send("{}"))).toEqual([200, "2", "1"]);
  skip(20_500);
  expect(rateOf(await endpoint.send("{}"))).toEqual([200, "2", "0"]);
  for (const body of ["{}", noise(MIB)]) {
    const refused = await endpoint.send(body);
    expect([...rateOf(refused), refused.headers.get("retry-after")]).toEqual([429, "2", "0", "40"]);
    await refusal(refused, 429, "rate_limited");
  }
  skip(39_500);
  expect(rateOf(await endpoint.send("{}"))).toEqual([200, "2", "1"]);
  expect(await seqsOf(endpoint)).toEqual([1, 2, 3]);
  expect((await endpoint.read("stats/")).totals).toMatchObject({ requests: 3, rate_limited: 2 });
});

it("is exact for senders that come at once", async () => {
  const endpoint = await newEndpoint({ rate_limit_per_minute: 10 });
  const answers = await Promise.all(range(1, 30).map(() => endpoint.send("{}")));
  const taken = answers.map(rateOf).filter(([status]) => status === 200);
  expect(taken.map(([, , left]) => Number(left)).sort()).toEqual(range(0, 9));
  expect(await seqsOf(endpoint)).toEqual(range(1, 10));
});

it("counts a hook once when its commit is repeated, and does not refuse the one that used up the minute", async () => {
  const endpoint = await newEndpoint({ rate_limit_per_minute: 2 });
  for (const left of ["1", "0"]) {
    const DB = databaseWith(async (run, attempt) => {
      const results = await run();
      if (attempt === 1) throw new Error("Network connection lost.");
      return results;
    });
    expect(rateOf(await endpoint.send("{}", { bindings: { DB } }))).toEqual([200, "2", left]);
  }
});

it("is the deployment's unless the endpoint's is lower, and there is none locally", async () => {
  const endpoint = await newEndpoint({ response: { status: 202 } });
  expect(rateOf(await endpoint.send("{}"))).toEqual([202, null, null]);
  expect(rateOf(await endpoint.send("{}", { bindings: { MODE: "hosted" } }))).toEqual([202, "6000", "5998"]);
  await patch(endpoint, { rate_limit_per_minute: 100 });
  expect(rateOf(await endpoint.send("{}", { bindings: { MAX_RATE_PER_MINUTE: "2" } }))).toEqual([429, "2", "0"]);
});

it("is not used up by hooks that are refused for something else", async () => {
  const endpoint = await newEndpoint({ rate_limit_per_minute: 1, json_only: true });
  for (const body of ["text", noise(MIB)]) expect(rateOf(await endpoint.send(body))).toEqual([400, "1", "1"]);
  expect(rateOf(await endpoint.send("{}"))).toEqual([200, "1", "0"]);
});

it("covers events, by route and by socket, but neither a repeated event nor an import", async () => {
  const endpoint = await newEndpoint({ rate_limit_per_minute: 1 });
  expect((await importInto(endpoint, "before")).status).toBe(201);
  expect(rateOf(await publish(endpoint, { idempotency_key: "a" }))).toEqual([201, "1", "0"]);
  expect(rateOf(await publish(endpoint, { idempotency_key: "a" }))).toEqual([200, "1", "0"]);
  await refusal(publish(endpoint, { idempotency_key: "b" }), 429, "rate_limited");
  expect((await importInto(endpoint, "after")).status).toBe(201);

  const headers = { upgrade: "websocket" };
  const { webSocket } = await call(`/ws/endpoints/${endpoint.slug}/ingest/`, { key: endpoint.key, headers });
  webSocket.accept();
  const answer = new Promise((resolve) => webSocket.addEventListener("message", ({ data }) => resolve(data)));
  webSocket.send('{"event_type":"a","data":1}');
  expect(JSON.parse(await answer)).toMatchObject({ type: "error", code: "rate_limited" });
  while ((await endpoint.read("stats/")).totals.rate_limited < 2) await scheduler.wait(20);
  webSocket.close();
  skip(MINUTE);
  expect((await publish(endpoint, { idempotency_key: "b" })).status).toBe(201);
});

it.each(["/orders/eu", "orders/eu", "/orders/eu/"])("takes only hooks under the prefix %s", async (path_prefix) => {
  const endpoint = await newEndpoint({ path_prefix });
  for (const suffix of ["orders/eu", "orders/eu/", "orders/eu/1?a=1"])
    expect((await endpoint.send("{}", { suffix })).status).toBe(200);
  for (const suffix of ["", "orders", "orders/europe", "Orders/eu", "x/orders/eu", "?orders/eu", "orders%2Feu"])
    await refusal(endpoint.send("{}", { suffix }), 404, "path_not_found");
  await refusal(endpoint.send(noise(MIB)), 404, "path_not_found");
  expect((await publish(endpoint)).status).toBe(201);
  expect(await env.DB.prepare("SELECT rate_count FROM endpoints WHERE id = ?").bind(endpoint.id).raw()).toEqual([[4]]);
});

it.each(["", "/a b", "/a?b", "/é"])("refuses the prefix %j, which no path could have", async (path_prefix) => {
  await refusal(call("/api/endpoints/", { json: { path_prefix } }), 400, "invalid_settings");
});
