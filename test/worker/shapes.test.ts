import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { shapeSchema } from "../../core/wire/shape.ts";
import { fill, MIB, newEndpoint, range, refusal } from "./support/client.ts";
import { lostHandOffs, sendHeld, watchLog } from "./support/faults.ts";
import { connect } from "./support/socket.ts";

const added = (path) => [{ change: "added", path, now: ["number"] }];
const driftsOf = async (endpoint) =>
  (await endpoint.read("requests/?view=summary")).map(({ drift }) => drift).reverse();
const countsOf = async (endpoint) =>
  (await endpoint.read("shapes")).map((shape) => `${shape.event_type} ${shape.count}`);

async function driftsHeard(client, count) {
  await client.seen(count);
  return client.messages().map(({ request }) => request.drift);
}

describe("drift", () => {
  it("is judged within each event type, and is the same in every place", async () => {
    const endpoint = await newEndpoint();
    const live = await connect(endpoint);
    const big = `{"type":"a","n":1,"m":"${"x".repeat(100_000)}"}`;
    for (const body of ['{"type":"a"}', '{"z":1}', "text", '{"type":"a","n":1}', big, "{}"]) await endpoint.send(body);
    const dropped = [{ change: "dropped", path: "z", was: ["number"] }];
    const expected = [[], [], [], added("n"), [{ change: "added", path: "m", now: ["string"] }], dropped];
    expect(await driftsHeard(live, 6)).toEqual(expected);
    expect(await driftsHeard(await connect(endpoint, "?after=0"), 6)).toEqual(expected);
    expect(await driftsOf(endpoint)).toEqual(expected);
    expect(await countsOf(endpoint)).toEqual(["null 2", "a 3"]);
  });

  it("follows the order of seq in a burst", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("{}");
    const live = await connect(endpoint, "?after=0");
    await Promise.all(range(1, 40).map((n) => endpoint.send(`{"${"abcde"[n % 5]}":1}`)));
    const keys = (await endpoint.read("requests/")).reverse().map(({ body }) => Object.keys(body)[0]);
    const expected = keys.map((key, index) => (key && keys.indexOf(key) === index ? added(key) : []));
    expect([await driftsOf(endpoint), await driftsHeard(live, 41)]).toEqual([expected, expected]);
    expect(await countsOf(endpoint)).toEqual(["null 41"]);
  });

  it.each([
    ["the list", async (endpoint) => (await driftsOf(endpoint))[1]],
    ["one request", async (endpoint) => (await endpoint.read("requests/2")).drift],
    ["a new socket", async (endpoint) => (await driftsHeard(await connect(endpoint, "?after=1"), 1))[0]],
  ])("is in %s though the hand-offs were lost", async (_, read) => {
    const endpoint = await newEndpoint();
    for (const body of ["{}", '{"n":1}']) await endpoint.send(body, { bindings: lostHandOffs });
    expect(await read(endpoint)).toEqual(added("n"));
  });

  it("is sent with a late hand-off, which counts once however often it comes", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("{}");
    const live = await connect(endpoint);
    const handOff = await sendHeld(endpoint, '{"n":1}');
    await endpoint.read("requests/");
    await handOff();
    await evictDurableObject(endpoint.hub());
    await handOff();
    expect([await driftsHeard(live, 1), await countsOf(endpoint)]).toEqual([[added("n")], ["null 2"]]);
  });

  it("that cannot be stored holds nothing up, and is worked out later", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("{}");
    const [live, log] = [await connect(endpoint), watchLog()];
    await env.DB.exec("CREATE TRIGGER fault BEFORE UPDATE ON requests BEGIN SELECT RAISE(FAIL, 'full'); END");
    expect((await endpoint.send('{"n":1}')).status).toBe(200);
    await env.DB.exec("DROP TRIGGER fault");
    expect([await driftsHeard(live, 1), log]).toMatchObject([[[]], [{ during: "shapes" }]]);
    expect([await driftsOf(endpoint), await countsOf(endpoint)]).toEqual([[[], added("n")], ["null 2"]]);
  });
});

describe("shapes", () => {
  it("are listed, and exported", async () => {
    const endpoint = await newEndpoint();
    const { received_at } = await endpoint.capture('{"type":"a","items":[{"sku":"x"}]}');
    await endpoint.send("[1]");
    const [shape, ...others] = await endpoint.read("shapes/?event_type=a");
    const field = {
      path: "items[*].sku",
      types: ["string"],
      count: 1,
      parent_count: 1,
      first_seq: 1,
      first_seen_at: received_at,
    };
    expect([shapeSchema.strict().parse(shape).fields.at(-1), others]).toEqual([field, []]);

    expect(await endpoint.read("shapes?event_type=a&format=json-schema")).toMatchObject({
      title: "a",
      required: ["type", "items"],
    });
    for (const query of ["event_type=&", ""]) {
      const types = await endpoint.api(`shapes?${query}format=typescript`);
      expect(types.headers.get("content-type")).toMatch(/^text\/plain/);
      expect(await types.text()).toBe("export type Payload = number[];\n");
    }
    expect(await refusal(endpoint.api("shapes?event_type=b&format=typescript"), 404, "shape_not_found")).toContain(
      "no shape for that event type",
    );
    const empty = await newEndpoint();
    expect(await refusal(empty.api("shapes?format=typescript"), 404, "shape_not_found")).toContain(
      "Name one with event_type",
    );
    await refusal(endpoint.api("shapes?format=yaml"), 400, "invalid_query");
  });

  it.each(["shapes", "requests"])("are forgotten by DELETE %s, and learned anew", async (route) => {
    const endpoint = await newEndpoint();
    await endpoint.send('{"a":1}');
    await endpoint.send('{"a":1}', { bindings: lostHandOffs });
    expect((await endpoint.api(route, { method: "DELETE" })).status).toBe(204);
    expect(await endpoint.read("shapes")).toEqual([]);
    expect([(await endpoint.capture('{"b":1}')).drift, await countsOf(endpoint)]).toEqual([[], ["null 1"]]);
  });

  it("are not learned from the start of a large body", async () => {
    const endpoint = await newEndpoint();
    const large = `{"a":1,"pad":"${"x".repeat(2 * MIB)}"}`;
    await endpoint.send(large);
    await endpoint.send(gzipSync(large), { headers: { "content-encoding": "gzip" } });
    expect(await endpoint.read("shapes")).toEqual([]);
  });

  it("are kept for the hundred event types seen last", async () => {
    const endpoint = await newEndpoint();
    for (const n of [...range(1, 100), 1, 101]) await endpoint.send(`{"type":"t${n}"}`);
    const counts = await countsOf(endpoint);
    expect([counts.length, ...counts.slice(0, 2), counts.at(-1)]).toEqual([100, "t101 1", "t1 2", "t3 1"]);
    expect(await runInDurableObject(endpoint.hub(), (_, { storage }) => storage.kv.get("shape:t2"))).toBeUndefined();
  });

  it("catch up on a long backlog by alarm, and live sockets do not wait for it", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("{}");
    const live = await connect(endpoint);
    await fill(endpoint, 250);
    await endpoint.send("{}");
    expect(await live.seen(250)).toEqual(range(2, 251));
    while (await runDurableObjectAlarm(endpoint.hub()));
    expect(JSON.parse(await endpoint.hub().shapesJson(endpoint.id, 0))).toMatchObject([{ count: 251 }]);
  });

  it("go with their endpoint, whatever comes late", async () => {
    const endpoint = await newEndpoint();
    const handOff = await sendHeld(endpoint, "{}");
    await endpoint.send("{}");
    await endpoint.api("", { method: "DELETE", key: endpoint.key });
    await handOff();
    expect(await runInDurableObject(endpoint.hub(), (_, { storage }) => [...storage.kv.list()])).toEqual([]);
  });
});
