import { evictDurableObject, runInDurableObject } from "cloudflare:test";
import { describe, expect, it } from "vitest";
import { call, fill, newEndpoint, range, refusal } from "./support/client.ts";
import { hubsWith, lostHandOffs, sendHeld, watchLog, withoutRequestsTable } from "./support/faults.ts";
import { connect, upgrade } from "./support/socket.ts";

/** Runs `action` between the Worker's check of a new socket and its arrival at the object. */
const meanwhile = (action) => ({ bindings: { HUBS: hubsWith((run) => action().then(run)) } });
const makePrivate = (endpoint) =>
  endpoint.api("", { method: "PATCH", key: endpoint.key, json: { visibility: "private" } });
const remove = (endpoint, path = "") => endpoint.api(path, { method: "DELETE", key: endpoint.key });

describe("a socket", () => {
  it("without a cursor gets only new requests, of its own endpoint, as the API gives them", async () => {
    const [endpoint, other] = [await newEndpoint(), await newEndpoint()];
    await endpoint.sendMany(1);
    const [live, second] = [await connect(endpoint), await connect(endpoint)];
    await other.sendMany(2);
    await endpoint.send('{"id":18446744073709551615}');
    await endpoint.send("x".repeat(70_000));
    expect([await live.seen(2), await second.seen(2)]).toEqual([range(2, 3), range(2, 3)]);
    for (const [index, text] of live.texts.entries()) {
      const request = await (await endpoint.api(`requests/${index + 2}/`)).text();
      expect(text).toBe(`{"type":"request.received","request":${request}}`);
    }
    const replayed = await connect(endpoint, "?after=1");
    await replayed.seen(2);
    expect(replayed.texts).toEqual(live.texts);
  });

  it("catches up across pages while a burst arrives: in order, each once", async () => {
    const endpoint = await newEndpoint();
    await endpoint.sendMany(1);
    await fill(endpoint, 250);
    const burst = Promise.all(range(1, 50).map(() => endpoint.send("{}")));
    const clients = await Promise.all([0, 120, 250].map((after) => connect(endpoint, `?after=${after}`)));
    await burst;
    expect(await clients[0].seen(300)).toEqual(range(1, 300));
    expect(await clients[1].seen(180)).toEqual(range(121, 300));
    expect(await clients[2].seen(50)).toEqual(range(251, 300));
  });

  it("finishes a long backlog with no hook to prompt it, however many are behind", async () => {
    const endpoint = await newEndpoint();
    await endpoint.sendMany(1);
    await fill(endpoint, 320);
    const clients = await Promise.all(range(0, 11).map((after) => connect(endpoint, `?after=${after}`)));
    for (const [after, client] of clients.entries())
      expect(await client.seen(320 - after)).toEqual(range(after + 1, 320));
  });

  it("gets a request that arrives while it connects", async () => {
    const endpoint = await newEndpoint();
    const client = await connect(
      endpoint,
      "",
      meanwhile(() => endpoint.send("{}")),
    );
    expect(await client.seen(1)).toEqual([1]);
  });

  it("is not upset by hand-offs that are lost, late or repeated", async () => {
    const endpoint = await newEndpoint();
    const client = await connect(endpoint);
    await endpoint.send("{}", { bindings: lostHandOffs });
    const [second, third] = [await sendHeld(endpoint), await sendHeld(endpoint)];
    for (const handOff of [third, second, third]) await handOff();
    expect(await client.seen(3)).toEqual([1, 2, 3]);
  });

  it("is told of the gaps that deletions left", async () => {
    const endpoint = await newEndpoint();
    await endpoint.sendMany(7);
    for (const seq of [1, 2, 4, 7]) await remove(endpoint, `requests/${seq}/`);
    const client = await connect(endpoint, "?after=0");
    await endpoint.sendMany(1);
    expect(await client.seen(7)).toEqual(["gap 1 2", 3, "gap 4 4", 5, 6, "gap 7 7", 8]);
  });

  it("with a cursor from the future still gets new requests", async () => {
    const endpoint = await newEndpoint();
    const client = await connect(endpoint, "?after=99");
    await endpoint.sendMany(1);
    expect(await client.seen(1)).toEqual([1]);
  });

  it("is closed, so that its client resumes, when a gap cannot be filled", async () => {
    const endpoint = await newEndpoint();
    const client = await connect(endpoint);
    const log = watchLog();
    await sendHeld(endpoint);
    await withoutRequestsTable(await sendHeld(endpoint));
    expect([await client.closed, client.texts, log]).toMatchObject([
      1013,
      [],
      [{ during: "shapes" }, { during: "feed" }],
    ]);
    expect(await (await connect(endpoint, "?after=0")).seen(2)).toEqual([1, 2]);
  });

  it("has its close answered, and leaves the others open", async () => {
    const endpoint = await newEndpoint();
    const [leaving, staying] = [await connect(endpoint), await connect(endpoint)];
    staying.socket.send("chatter");
    leaving.socket.close();
    expect(await leaving.closed).toBe(1000);
    await endpoint.sendMany(1);
    expect(await staying.seen(1)).toEqual([1]);
  });

  it("is refused for a bad cursor, an unknown endpoint or a plain request", async () => {
    const endpoint = await newEndpoint();
    await refusal(upgrade(endpoint, "?after=soon"), 400, "invalid_query");
    await refusal(upgrade({ slug: "nobody" }), 404, "endpoint_not_found");
    await refusal(call(`/ws/endpoints/${endpoint.slug}`), 426, "upgrade_required");
  });
});

describe("a hibernating object", () => {
  it("keeps each socket's place", async () => {
    const endpoint = await newEndpoint();
    const client = await connect(endpoint);
    await endpoint.sendMany(1);
    const late = await sendHeld(endpoint);
    await evictDurableObject(endpoint.hub());
    await endpoint.sendMany(1);
    await evictDurableObject(endpoint.hub());
    await late();
    expect(await client.seen(3)).toEqual([1, 2, 3]);
  });

  it("has its heartbeats answered by the runtime, and keeps no alarm", async () => {
    const endpoint = await newEndpoint();
    const client = await connect(endpoint);
    await evictDurableObject(endpoint.hub());
    await client.seen();
    await runInDurableObject(endpoint.hub(), async (_, state) => {
      expect(state.getWebSocketAutoResponseTimestamp(state.getWebSockets()[0])).toBeInstanceOf(Date);
      expect(await state.storage.getAlarm()).toBeNull();
    });
  });
});

describe("open sockets", () => {
  it("follow deletions", async () => {
    const endpoint = await newEndpoint();
    const client = await connect(endpoint);
    await endpoint.sendMany(2);
    await remove(endpoint, "requests/1/");
    await remove(endpoint, "requests/");
    expect(await client.seen(4)).toEqual([1, 2, "request.deleted 1", "requests.cleared 2"]);
    expect(client.messages()[2].id).toBe(client.messages()[0].request.id);
    await remove(endpoint);
    expect([await client.closed, client.messages().slice(4)]).toEqual([1000, [{ type: "endpoint.deleted" }]]);
  });

  it("do not get a deleted request from a late hand-off", async () => {
    const endpoint = await newEndpoint();
    const client = await connect(endpoint);
    const late = await sendHeld(endpoint);
    await remove(endpoint, "requests/1/");
    await late();
    expect(await client.seen(2)).toEqual(["gap 1 1", "request.deleted 1"]);
  });

  it("without the key are closed when the endpoint turns private", async () => {
    const endpoint = await newEndpoint();
    const [reader, owner] = [await connect(endpoint), await connect(endpoint, "", { key: endpoint.key })];
    await makePrivate(endpoint);
    await endpoint.sendMany(1);
    expect([await reader.closed, reader.texts, await owner.seen(1)]).toEqual([1008, [], ["endpoint.updated", 1]]);
  });

  it.each([
    ["turned private", makePrivate, 1008, []],
    ["was deleted", remove, 1000, [{ type: "endpoint.deleted" }]],
  ])("get no request if the endpoint %s while they connected", async (_, change, code, messages) => {
    const endpoint = await newEndpoint();
    await endpoint.sendMany(1);
    const client = await connect(
      endpoint,
      "?after=0",
      meanwhile(() => change(endpoint)),
    );
    expect([await client.closed, client.messages()]).toEqual([code, messages]);
  });
});
