import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { database } from "../../worker/db/database.ts";
import { ChunkStore } from "../../worker/hub/chunk-store.ts";
import { HOUR_MS } from "../../worker/time.ts";
import { call, MIB, newEndpoint, noise, range, refusal, streamOf } from "./support/client.ts";
import { databaseWith, hubsWith, lostHandOffs, watchLog, withoutRequestsTable } from "./support/faults.ts";

const large = noise(1.5 * MIB);
const inHub = (endpoint, action) => runInDurableObject(endpoint.hub(), (_, { storage }) => action(storage));
const alarmOf = (endpoint) => inHub(endpoint, (storage) => storage.getAlarm());

function chunkCount(endpoint) {
  return inHub(endpoint, ({ sql }) => {
    if (sql.exec("SELECT 1 FROM sqlite_master WHERE name = 'chunks'").toArray().length === 0) return 0;
    return sql.exec("SELECT count(*) AS n FROM chunks").one().n;
  });
}

async function auditNow(endpoint) {
  await inHub(endpoint, ({ sql }) => void sql.exec("UPDATE bodies SET audit_at = 0"));
  expect(await runDurableObjectAlarm(endpoint.hub())).toBe(true);
}

describe("a large body", () => {
  it.each([
    [MIB - 1, 0],
    [MIB, 2],
    [2 * MIB + 1, 3],
    [25 * MIB, 26],
  ])("of %i bytes is kept whole, in %i chunks", async (size, chunks) => {
    const endpoint = await newEndpoint();
    const sent = noise(size);
    const request = await endpoint.capture(streamOf(sent.subarray(0, 1000), sent.subarray(1000)));
    expect(request).toMatchObject({ body_size: size, body_kind: "binary", body_omitted: true });
    expect(await chunkCount(endpoint)).toBe(chunks);
    await evictDurableObject(endpoint.hub());
    expect((await endpoint.bytes(1)).equals(sent)).toBe(true);
  });

  it("is judged from its start, even where a chunk cuts a character", async () => {
    const endpoint = await newEndpoint({ json_only: true });
    const request = await endpoint.capture(JSON.stringify({ ab: "é".repeat(MIB) }));
    expect(request).toMatchObject({ body_kind: "json", body_error: null, preview: expect.stringMatching(/^{"ab":"é/) });
    await refusal(endpoint.send(large), 400, "json_required");
    expect(await chunkCount(endpoint)).toBe(3);
  });

  it("is refused past 25 MiB, or the deployment's lower limit", async () => {
    const endpoint = await newEndpoint();
    const tooLarge = endpoint.send(streamOf(Buffer.alloc(2 * MIB), Buffer.alloc(23 * MIB + 1)));
    expect(await refusal(tooLarge, 413, "body_too_large")).toContain("26214400 bytes");
    const bindings = { MAX_BODY_BYTES: "4" };
    await refusal(endpoint.send("12345", { bindings, headers: { "content-length": "5" } }), 413, "body_too_large");
    expect((await endpoint.capture("1234", { bindings })).seq).toBe(1);
    expect(await chunkCount(endpoint)).toBe(0);
  });

  it("gets no row when a chunk cannot be stored", async () => {
    const endpoint = await newEndpoint();
    watchLog();
    let calls = 0;
    const HUBS = hubsWith((run) => (++calls === 2 ? Promise.reject(new Error("full")) : run()));
    await refusal(endpoint.send(large, { bindings: { HUBS } }), 503, "unavailable");
    expect(await endpoint.read("requests/")).toEqual([]);
  });

  it("breaks off its download when a chunk cannot be read", async () => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    await endpoint.send(large);
    await inHub(endpoint, ({ sql }) => void sql.exec("DELETE FROM chunks WHERE position = 1"));
    await expect((await endpoint.api("requests/1/body")).arrayBuffer()).rejects.toThrow();
    await vi.waitFor(() => expect(log).toMatchObject([{ during: "download" }]));
  });
});

describe("chunks", () => {
  it.each(["requests/1/", "requests/", ""])("go with DELETE /%s", async (path) => {
    const endpoint = await newEndpoint();
    await endpoint.send(large);
    expect(await chunkCount(endpoint)).toBe(2);
    await endpoint.api(path, { method: "DELETE", key: endpoint.key });
    expect(await chunkCount(endpoint)).toBe(0);
  });

  it("go when the sender hangs up, or the endpoint is deleted during the upload", async () => {
    const endpoint = await newEndpoint();
    await refusal(endpoint.send(streamOf(large, new Error("hung up"))), 400, "body_incomplete");
    expect(await chunkCount(endpoint)).toBe(0);
    const remove = () => endpoint.api("", { method: "DELETE", key: endpoint.key });
    const DB = databaseWith((run) => remove().then(run));
    await refusal(endpoint.send(large, { bindings: { DB } }), 404, "endpoint_not_found");
    expect(await chunkCount(endpoint)).toBe(0);
  });

  it("stay when D1 fails, until the audit has asked whether the row was written", async () => {
    const endpoint = await newEndpoint();
    watchLog();
    const fail = () => Promise.reject(new Error("D1_ERROR: exceeded timeout"));
    for (const DB of [databaseWith(fail), databaseWith((run) => run().then(fail))]) {
      await refusal(endpoint.send(large, { bindings: { DB } }), 503, "unavailable");
    }
    await runDurableObjectAlarm(endpoint.hub());
    expect(await chunkCount(endpoint)).toBe(4);
    await auditNow(endpoint);
    expect(await chunkCount(endpoint)).toBe(2);
    expect((await endpoint.bytes(1)).equals(large)).toBe(true);
    expect(await alarmOf(endpoint)).toBeGreaterThan(Date.now() + 23 * HOUR_MS);
  });

  it("go at an audit when news of their deletion was lost, and then the object rests", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send(large);
    await endpoint.api("requests/1/", { method: "DELETE", bindings: lostHandOffs });
    expect(await chunkCount(endpoint)).toBe(2);
    await auditNow(endpoint);
    expect([await chunkCount(endpoint), await alarmOf(endpoint)]).toEqual([0, null]);
  });

  it("are audited a hundred bodies at a time", async () => {
    const endpoint = await newEndpoint();
    const left = await inHub(endpoint, async (storage) => {
      const store = new ChunkStore(storage);
      for (const n of range(1, 130)) await store.write(`orphan-${n}`, 0, new Uint8Array(1));
      await store.audit(database(env), Date.now() + 2 * HOUR_MS);
      return storage.sql.exec("SELECT count(*) AS n FROM bodies").one().n;
    });
    expect(left).toBe(30);
    await auditNow(endpoint);
    expect(await chunkCount(endpoint)).toBe(0);
  });

  it("stay through an audit that cannot reach D1, which is put off", async () => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    await endpoint.send(large);
    await withoutRequestsTable(() => auditNow(endpoint));
    expect(await chunkCount(endpoint)).toBe(2);
    expect(await alarmOf(endpoint)).toBeGreaterThan(Date.now());
    expect(log).toMatchObject([{ during: "audit" }]);
  });

  it("that an audit took from a stalled upload make it fail, not pass with a hole", async () => {
    const endpoint = await newEndpoint();
    watchLog();
    await refusal(endpoint.send(streamOf(noise(MIB), () => auditNow(endpoint))), 503, "unavailable");
    expect([await endpoint.read("requests/"), await chunkCount(endpoint)]).toEqual([[], 0]);
  });
});

describe("the rest of a refused body", () => {
  it("is read, so that the sender can hear the refusal", async () => {
    const reachedEnd = vi.fn();
    await refusal(
      call("/hooks/nobody/", { body: streamOf(...Array(60).fill(large), reachedEnd) }),
      404,
      "endpoint_not_found",
    );
    expect(reachedEnd).toHaveBeenCalled();
  });

  it("is not read without end", async () => {
    let pulls = 0;
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(++pulls && large) });
    await refusal(call("/hooks/nobody/", { body }), 404, "endpoint_not_found");
    expect(pulls).toBeLessThan(75);
  });

  it("is not waited for without end", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => vi.useRealTimers());
    const stall = () => vi.runAllTimersAsync().then(() => new Promise(() => {}));
    const headers = { "content-length": String(26 * MIB) };
    await refusal(call("/hooks/nobody/", { body: streamOf(stall), headers }), 413, "body_too_large");
  });
});
