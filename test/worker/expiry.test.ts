import { runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { HOUR_MS } from "../../worker/time.ts";
import { call, fill, MIB, newEndpoint, noise, refusal, streamOf } from "./support/client.ts";
import { listen } from "./support/events.ts";
import { hubsWith, watchLog, withoutRequestsTable } from "./support/faults.ts";
import { connect, upgrade } from "./support/socket.ts";

/** Stops the clock, for the hubs too. Their alarms keep real time, so the test runs them. */
function setClock(time) {
  vi.useFakeTimers({ toFake: ["Date"], now: time });
  onTestFinished(() => vi.useRealTimers());
}

const expiryOf = (endpoint) => Date.parse(endpoint.expires_at);
const alarmOf = (endpoint) => runInDurableObject(endpoint.hub(), (_, { storage }) => storage.getAlarm());
const countOf = ({ id }) =>
  env.DB.prepare("SELECT count(*) AS n FROM requests WHERE endpoint_id = ?").bind(id).first("n");
const change = async (endpoint, json) => (await endpoint.api("", { method: "PATCH", key: endpoint.key, json })).json();

describe("an endpoint with a lifetime", () => {
  it("says when it expires, and one without says null", async () => {
    const endpoint = await newEndpoint({ ttl_seconds: 3600 });
    expect(expiryOf(endpoint) - Date.parse(endpoint.created_at)).toBe(HOUR_MS);
    expect(await change(endpoint, { name: "a" })).toMatchObject({ ttl_seconds: 3600, expires_at: endpoint.expires_at });
    expect(await newEndpoint()).toMatchObject({ ttl_seconds: null, expires_at: null });
  });

  it("answers 410 from that moment, before and after it is emptied", async () => {
    const endpoint = await newEndpoint({ ttl_seconds: 3600 });
    const { key } = endpoint;
    setClock(expiryOf(endpoint) - 1);
    await endpoint.sendMany(1);
    setClock(expiryOf(endpoint));
    for (const stored of [1, 0]) {
      for (const body of ["{}", noise(MIB)]) await refusal(endpoint.send(body), 410, "endpoint_expired");
      for (const path of ["", "requests/", "stream/"]) await refusal(endpoint.api(path), 410, "endpoint_expired");
      await refusal(upgrade(endpoint), 410, "endpoint_expired");
      await refusal(call("/api/endpoints/", { key }), 401, "key_invalid");
      await refusal(call("/api/endpoints/", { json: { slug: endpoint.slug } }), 409, "slug_taken");
      expect(await countOf(endpoint)).toBe(stored);
      await runDurableObjectAlarm(endpoint.hub());
    }
  });

  it("ends its sockets and streams, and is emptied in slices, large bodies too", async () => {
    const endpoint = await newEndpoint({ ttl_seconds: 60, name: "Shop" });
    await endpoint.send("text");
    await fill(endpoint, 1200);
    await endpoint.send(noise(MIB));
    const [socket, stream] = [await connect(endpoint), await listen(endpoint)];
    setClock(expiryOf(endpoint));
    await runDurableObjectAlarm(endpoint.hub());
    expect(await socket.closed).toBe(1000);
    expect(socket.messages()).toEqual([{ type: "endpoint.expired" }]);
    expect([await stream.events(1), await stream.next()]).toEqual([["endpoint.expired"], undefined]);
    expect(await countOf(endpoint)).toBe(201);

    await runDurableObjectAlarm(endpoint.hub());
    expect([await countOf(endpoint), await alarmOf(endpoint)]).toEqual([0, null]);
    const tables = "SELECT name FROM sqlite_master WHERE name NOT LIKE '_cf%'";
    expect(await runInDurableObject(endpoint.hub(), (_, { storage }) => storage.sql.exec(tables).toArray())).toEqual(
      [],
    );
    const row = await env.DB.prepare("SELECT name, key_hash FROM endpoints WHERE id = ?").bind(endpoint.id).first();
    expect(row).toEqual({ name: null, key_hash: "" });
  });

  it("keeps its alarm when another job wakes the hub first", async () => {
    const endpoint = await newEndpoint({ ttl_seconds: 3600 });
    await runDurableObjectAlarm(endpoint.hub());
    expect(await alarmOf(endpoint)).toBe(expiryOf(endpoint));
  });

  it.each([7200, null])("outlives its first plan when the lifetime is changed to %j", async (ttl_seconds) => {
    const endpoint = await newEndpoint({ ttl_seconds: 3600 });
    await endpoint.sendMany(1);
    setClock(expiryOf(endpoint) - 1);
    const changed = await change(endpoint, { ttl_seconds });
    setClock(expiryOf(endpoint));
    await runDurableObjectAlarm(endpoint.hub());
    const expected = ttl_seconds && expiryOf(endpoint) - 1 + 2 * HOUR_MS;
    expect([changed.expires_at && expiryOf(changed), await alarmOf(endpoint)]).toEqual([expected, expected]);
    expect(await endpoint.read("requests/")).toHaveLength(1);
  });

  it("can be given a shorter one, but no longer one once it is over", async () => {
    const endpoint = await newEndpoint({ ttl_seconds: 7200 });
    const changed = await change(endpoint, { ttl_seconds: 3600 });
    expect(await alarmOf(endpoint)).toBe(expiryOf(changed));
    const body = streamOf(() => setClock(expiryOf(changed)), '{"ttl_seconds":null}');
    await refusal(endpoint.api("", { method: "PATCH", key: endpoint.key, body }), 410, "endpoint_expired");
  });

  it("stays not found if it was deleted first", async () => {
    const endpoint = await newEndpoint({ ttl_seconds: 3600 });
    await endpoint.api("", { method: "DELETE", key: endpoint.key });
    setClock(expiryOf(endpoint));
    await refusal(endpoint.send("{}"), 404, "endpoint_not_found");
  });

  it("is emptied later if the database fails", async () => {
    const endpoint = await newEndpoint({ ttl_seconds: 3600 });
    await endpoint.sendMany(1);
    const log = watchLog();
    setClock(expiryOf(endpoint));
    await withoutRequestsTable(() => runDurableObjectAlarm(endpoint.hub()));
    expect([await countOf(endpoint), log]).toMatchObject([1, [{ during: "expiry" }]]);
    await runDurableObjectAlarm(endpoint.hub());
    expect(await countOf(endpoint)).toBe(0);
  });

  it("is not reported as made while its alarm is not set", async () => {
    watchLog();
    const HUBS = hubsWith(() => Promise.reject(new Error("Down.")));
    await refusal(call("/api/endpoints/", { json: { ttl_seconds: 60 }, bindings: { HUBS } }), 503, "unavailable");
  });
});
