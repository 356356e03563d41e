import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { CLAIM_LIFE_MS, CLAIMS_PER_SLICE, EXPIRED_PER_COMMIT } from "../../worker/capture/claims.ts";
import { MIB, newEndpoint, range, refusal } from "./support/client.ts";
import { databaseWith } from "./support/faults.ts";
import { change, exchange, patch, signed, signingEndpoint } from "./support/signing.ts";
import { connect } from "./support/socket.ts";

const ON = { deduplicate: {} };
const keyed = (key, options = {}) => ({ ...options, headers: { "idempotency-key": key, ...options.headers } });
const originals = async (endpoint) =>
  (await endpoint.read("requests/?view=summary&order=oldest")).map(({ duplicate_of }) => duplicate_of);
const claimsOf = async ({ id }) =>
  (await env.DB.prepare("SELECT * FROM claims WHERE endpoint_id = ?").bind(id).all()).results;

const age = ({ id }, ms) =>
  env.DB.prepare("UPDATE claims SET claimed_at = claimed_at - ? WHERE endpoint_id = ?").bind(ms, id).run();

const addClaims = ({ id }, count, time) =>
  env.DB.prepare(`
    WITH RECURSIVE n(seq) AS (SELECT 1 UNION ALL SELECT seq + 1 FROM n WHERE seq < ?)
    INSERT INTO claims SELECT ?, seq, seq, seq, NULL, ? FROM n`)
    .bind(count, id, time)
    .run();

describe("a repeat", () => {
  it("is stored, announced with its original and answered 200, whatever the configured response", async () => {
    const endpoint = await newEndpoint({ ...ON, response: { status: 202, body: "queued" } });
    const feed = await connect(endpoint);
    expect(await exchange(endpoint, "[1]", keyed("a"))).toMatchObject({ status: 202, stored: { duplicate_of: null } });
    expect(await exchange(endpoint, "[2]", keyed("a"))).toMatchObject({
      status: 200,
      text: '{"success":true}',
      stored: { seq: 2, duplicate_of: 1, response_status: 200, body: [2] },
    });
    await feed.seen(2);
    expect(feed.messages()[1].request).toMatchObject({ duplicate_of: 1, response_status: 200 });
    for (const options of [keyed("b"), {}, {}, keyed("a")]) await endpoint.send("{}", options);
    expect(await originals(endpoint)).toEqual([null, 1, null, null, null, 1]);
  });

  it("is known by the provider's id, or by the named header alone, on each endpoint apart", async () => {
    const github = (id, key) =>
      keyed(key, { headers: { "x-github-event": "push", "x-github-delivery": id, "x-job": key } });
    const [usual, named] = [await newEndpoint(ON), await newEndpoint({ deduplicate: { header: "X-Job" } })];
    for (const options of [github("1", "a"), github("2", "a"), github("1", "b")]) {
      for (const endpoint of [usual, named]) await endpoint.send("{}", options);
    }
    expect([await originals(usual), await originals(named)]).toEqual([
      [null, null, 1],
      [null, 1, null],
    ]);
    expect((await named.read()).deduplicate).toEqual({ header: "X-Job" });
    await refusal(patch(named, { deduplicate: { header: "a b" } }), 400, "invalid_settings");
  });

  it("is known by the start of a large body, unless that is the start of a batch", async () => {
    const endpoint = await newEndpoint(ON);
    const event = `{"id":"evt_1","object":"event","livemode":false,"rest":"${"a".repeat(MIB)}"}`;
    const batch = `[{"sg_event_id":"1","rest":"${"a".repeat(MIB)}"}]`;
    for (const body of [event, event, batch, batch]) await endpoint.send(body);
    expect(await originals(endpoint)).toEqual([null, 1, null, null]);
  });

  it("has exactly one original among many sent at once", async () => {
    const endpoint = await newEndpoint(ON);
    await Promise.all(range(1, 20).map(() => endpoint.send("{}", keyed("a"))));
    expect(await originals(endpoint)).toEqual([null, ...Array(19).fill(1)]);
  });

  it("is not mistaken for its own original when D1 commits and its answer is lost", async () => {
    const endpoint = await newEndpoint(ON);
    const DB = databaseWith(async (run, attempt) => {
      const results = await run();
      if (attempt !== 2) return results;
      await endpoint.send("{}", keyed("a"));
      throw new Error("D1_ERROR: Network connection lost.");
    });
    await endpoint.send("{}", keyed("a", { bindings: { DB } }));
    expect(await originals(endpoint)).toEqual([null, 1]);
  });

  it("neither uses up fail_first nor waits for a responder", async () => {
    const endpoint = await newEndpoint({ ...ON, respond_timeout_ms: 25_000 });
    await endpoint.send("{}", keyed("a"));
    await change(endpoint, { response: { fail_first: 1 } });
    expect((await endpoint.send("{}", keyed("a"))).status).toBe(200);
    expect((await endpoint.send("{}", keyed("b"))).status).toBe(500);
    const responder = await connect(endpoint, "?respond=true", { key: endpoint.key });
    const sending = endpoint.send("{}", keyed("a"));
    await responder.seen(1);
    const json = { status: 418, headers: {}, body_base64: "" };
    await refusal(
      endpoint.api("requests/4/response/", { method: "PUT", key: endpoint.key, json }),
      409,
      "nobody_waiting",
    );
    expect((await sending).status).toBe(200);
  });
});

describe("no key is claimed", () => {
  it("by a request that was answered with a failure", async () => {
    const endpoint = await newEndpoint({ ...ON, response: { fail_first: 2 } });
    const statuses = [];
    for (const _ of range(1, 4)) statuses.push((await endpoint.send("{}", keyed("a"))).status);
    expect(statuses).toEqual([500, 500, 200, 200]);
    expect(await originals(endpoint)).toEqual([null, null, null, 3]);
  });

  it("by one that a responder failed, but by one that it took", async () => {
    const endpoint = await newEndpoint({ ...ON, respond_timeout_ms: 25_000 });
    const responder = await connect(endpoint, "?respond=true", { key: endpoint.key });
    for (const [at, status] of [503, 204].entries()) {
      const sending = endpoint.send("{}", keyed("a"));
      await responder.seen(2 * at + 1);
      const json = { status, headers: {}, body_base64: "" };
      await endpoint.api(`requests/${at + 1}/response/`, { method: "PUT", key: endpoint.key, json });
      expect((await sending).status).toBe(status);
    }
    await endpoint.send("{}", keyed("a"));
    expect(await originals(endpoint)).toEqual([null, null, 2]);
  });

  it.each([
    ["flag", 2],
    ["reject", null],
  ])("by a forgery under %s", async (on_invalid, ofLateForgery) => {
    const endpoint = await signingEndpoint({ on_invalid }, ON);
    for (const secret of ["wrong", undefined, undefined, "wrong"])
      await endpoint.send("{}", keyed("a", signed("{}", secret)));
    expect(await originals(endpoint)).toEqual([null, null, 2, ofLateForgery]);
  });

  it("by a handshake, or by a request that is refused", async () => {
    const endpoint = await newEndpoint({ ...ON, json_only: true });
    await refusal(endpoint.send("text", keyed("a")), 400, "json_required");
    const handshake = '{"type":"url_verification","challenge":"c"}';
    for (const _ of range(1, 2)) expect(await (await endpoint.send(handshake, keyed("a"))).text()).toContain("c");
    expect([await originals(endpoint), await claimsOf(endpoint)]).toEqual([[null, null], []]);
  });

  it("without the setting, which adds no statement to a capture", async () => {
    const endpoint = await newEndpoint();
    const sizes = [];
    const DB = {
      prepare: (query) => env.DB.prepare(query),
      batch: (all) => sizes.push(all.length) && env.DB.batch(all),
    };
    for (const _ of range(1, 2)) await endpoint.send("{}", keyed("a", { bindings: { DB } }));
    expect([await originals(endpoint), await claimsOf(endpoint), sizes]).toEqual([[null, null], [], [4, 4]]);
  });
});

describe("a key", () => {
  it("is stored hashed, outlives its request, and is free again after 7 days", async () => {
    const endpoint = await newEndpoint(ON);
    await endpoint.send("{}", keyed("order-1234"));
    await endpoint.api("requests/", { method: "DELETE" });
    expect(JSON.stringify(await claimsOf(endpoint))).not.toContain("order-1234");
    await age(endpoint, CLAIM_LIFE_MS - 60_000);
    await endpoint.send("{}", keyed("order-1234"));
    await age(endpoint, 60_000);
    for (const _ of range(1, 2)) await endpoint.send("{}", keyed("order-1234"));
    expect(await originals(endpoint)).toEqual([1, null, 3]);
  });

  it("that has expired is removed by later captures of any endpoint, a few at a time", async () => {
    const [quiet, busy] = [await newEndpoint(), await newEndpoint(ON)];
    await addClaims(quiet, EXPIRED_PER_COMMIT + 1, 0);
    const left = [];
    for (const key of ["a", "b"]) left.push((await busy.send("{}", keyed(key))) && (await claimsOf(quiet)).length);
    expect(left).toEqual([1, 0]);
  });

  it("is removed with its endpoint", async () => {
    const [gone, kept] = [await newEndpoint(), await newEndpoint()];
    await addClaims(gone, CLAIMS_PER_SLICE + 1, Date.now());
    await addClaims(kept, 1, Date.now());
    await gone.api("", { method: "DELETE", key: gone.key });
    expect([(await claimsOf(gone)).length, (await claimsOf(kept)).length]).toEqual([0, 1]);
  });
});
