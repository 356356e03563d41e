import { runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { DEFAULT_RULES, likelyRules, MAX_REMEMBERED, rememberRules } from "../../worker/capture/likely-rules.ts";
import { DEADLINE_MS, PATIENCE_MS, SharedCalls } from "../../worker/capture/shared-calls.ts";
import { MAX_STALL_MS } from "../../worker/hub/stalls.ts";
import { call, newEndpoint, range } from "./support/client.ts";
import { databaseWith, hubsWith, watchLog } from "./support/faults.ts";
import { patch, rateOf, seqsOf } from "./support/limits.ts";
import { connect, listen, upgrade } from "./support/socket.ts";

/**
 * Makes the sends while an earlier hook's call to D1 is held, so that they wait together. `batch` is as in
 * `databaseWith`, and counts from the call after that one.
 */
async function together(sends, batch = (run) => run()) {
  const joined = vi.spyOn(SharedCalls.prototype, "join");
  const { promise: held, resolve: release } = Promise.withResolvers();
  const seen = { batches: 0, handOffs: 0 };
  const DB = databaseWith((run, attempt) => (attempt === 1 ? held.then(run) : batch(run, ++seen.batches)));
  const HUBS = hubsWith((run, method) => {
    if (method === "requestsReceived") seen.handOffs++;
    return run();
  });
  const options = { bindings: { DB, HUBS } };
  const first = call("/hooks/nobody-has-this/", { body: "{}", ...options });
  await vi.waitFor(() => expect(joined).toHaveBeenCalledOnce(), { interval: 1 });
  const sent = sends.map((send) => send(options));
  await vi.waitFor(() => expect(joined).toHaveBeenCalledTimes(1 + sends.length), { interval: 1 });
  joined.mockRestore();
  release();
  expect((await first).status).toBe(404);
  const responses = await Promise.all(sent);
  return { responses, statuses: responses.map(({ status }) => status), ...seen };
}

const sending = (endpoint, body, init) => (options) => endpoint.send(body, { ...init, ...options });
const numbered = (endpoint, count) => range(1, count).map((n) => sending(endpoint, `{"n":${n}}`));

describe("hooks that wait together", () => {
  it("share one call to D1 and one to each hub, and reach sockets in order", async () => {
    const [one, other] = [await newEndpoint(), await newEndpoint()];
    for (const endpoint of [one, other]) await endpoint.sendMany(1);
    const live = await connect(one);
    const sends = [...numbered(one, 10), ...numbered(other, 5), sending(one, "x", { suffix: "elsewhere" })];
    expect(await together(sends)).toMatchObject({ statuses: sends.map(() => 200), batches: 1, handOffs: 2 });
    expect(await live.seen(11)).toEqual(range(2, 12));
    expect(await one.read()).toMatchObject({ last_seq: 12, request_count: 12 });
    expect(await seqsOf(other)).toEqual(range(1, 6));
    for (const { request } of live.messages()) expect(request).toEqual(await one.read(`requests/${request.seq}/`));
  });

  it("are stored just as they would be alone", async () => {
    const bodies = [
      '{"type":"a\\u0000b\\"\\\\","id":"\\ud83d\\ude00 1e3"}',
      '{"id":18446744073709551615,"type":"0123"}',
      "true",
      "",
      new Uint8Array([0, 255, 13, 10]),
    ];
    const headers = { "content-type": "application/json", "x-odd": '"\\u0000" [1]' };
    const [alone, shared] = [await newEndpoint(), await newEndpoint()];
    for (const body of bodies) await alone.send(body, { headers, suffix: "?a=%00" });
    await together(bodies.map((body) => sending(shared, body, { headers, suffix: "?a=%00" })));
    async function rowsOf({ id }) {
      const { results } = await env.DB.prepare("SELECT * FROM requests WHERE endpoint_id = ? ORDER BY body")
        .bind(id)
        .all();
      return results.map(({ id, endpoint_id, seq, received_at, stored_at, drift, ...rest }) => rest);
    }
    expect(await rowsOf(shared)).toEqual(await rowsOf(alone));
    expect((await shared.read()).stored_bytes).toBe((await alone.read()).stored_bytes);
  });

  it("fill several batches when they are many or large", async () => {
    const endpoint = await newEndpoint();
    expect((await together(numbered(endpoint, 40))).batches).toBe(2);
    expect((await together(range(1, 3).map(() => sending(endpoint, "x".repeat(900_000))))).batches).toBe(2);
    expect(await seqsOf(endpoint)).toEqual(range(1, 43));
  });

  it("do not fail for a neighbour that the database refuses", async () => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    await env.DB.prepare(
      `CREATE TRIGGER poison BEFORE INSERT ON requests WHEN new.body = '"poison"' BEGIN SELECT raise(ABORT, 'no'); END`,
    ).run();
    onTestFinished(() => env.DB.exec("DROP TRIGGER poison"));
    const { statuses } = await together(['"a"', '"poison"', '"b"'].map((body) => sending(endpoint, body)));
    expect([statuses, await seqsOf(endpoint), log.length]).toEqual([[200, 503, 200], [1, 2], 1]);
  });

  it("are stored once when their batch commits and its answer is lost", async () => {
    const endpoint = await newEndpoint();
    const live = await connect(endpoint);
    const { statuses } = await together(numbered(endpoint, 3), async (run, count) => {
      const results = await run();
      if (count === 1) throw new Error("D1_ERROR: Network connection lost.");
      return results;
    });
    expect([statuses, await live.seen(3)]).toEqual([[200, 200, 200], range(1, 3)]);
    expect(await endpoint.read()).toMatchObject({ last_seq: 3, request_count: 3 });
  });

  it("add nothing to the load of a database that is overloaded", async () => {
    watchLog();
    const overloaded = () => Promise.reject(new Error("D1_ERROR: D1 DB is overloaded."));
    const sends = numbered(await newEndpoint(), 3);
    expect(await together(sends, overloaded)).toMatchObject({ statuses: [503, 503, 503], batches: 1 });
  });

  it("meet the rate limit exactly", async () => {
    const endpoint = await newEndpoint({ rate_limit_per_minute: 5 });
    const rates = async (count) => (await together(numbered(endpoint, count))).responses.map(rateOf).map(String).sort();
    expect(await rates(3)).toEqual(["200,5,2", "200,5,3", "200,5,4"]);
    expect(await rates(4)).toEqual(["200,5,0", "200,5,1", "429,5,0", "429,5,0"]);
    expect(await seqsOf(endpoint)).toEqual(range(1, 5));
  });

  it("are each judged by their endpoint's rules", async () => {
    const strict = await newEndpoint({ json_only: true });
    const failing = await newEndpoint({ response: { fail_first: 2 } });
    const once = await newEndpoint({ deduplicate: { header: "x-id" } });
    const repeat = sending(once, "{}", { headers: { "x-id": "1" } });
    const mixed = ["{}", "a", "b"].map((body) => sending(strict, body));
    const { statuses } = await together([...mixed, repeat, repeat, repeat, ...numbered(failing, 4)]);
    expect(statuses.slice(0, 6)).toEqual([200, 400, 400, 200, 200, 200]);
    expect(statuses.slice(6).sort()).toEqual([200, 200, 500, 500]);
    expect((await once.read("requests/")).map(({ duplicate_of }) => duplicate_of)).toEqual([1, 1, null]);
  });
});

describe("a shared call that never ends", () => {
  it("holds up later requests for a moment, and fails its own", async () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const calls = new SharedCalls();
    const echo = async (items) => items;
    const never = () => new Promise(() => {});
    void calls.join("first", 0, echo);
    void calls.join("leader", 0, never);
    const member = calls.join("member", 0, never).catch(({ message }) => message);
    await vi.advanceTimersByTimeAsync(1);
    const later = calls.join("later", 0, echo);
    await vi.advanceTimersByTimeAsync(2 * PATIENCE_MS);
    expect(await later).toBe("later");
    await vi.advanceTimersByTimeAsync(DEADLINE_MS);
    expect(await member).toBe("A shared call did not end.");
  });
});

describe("an endpoint's likely rules", () => {
  async function callsFor(endpoint, bindings) {
    let calls = 0;
    const DB = databaseWith((run) => ++calls && run());
    return [(await endpoint.send("{}", { bindings: { DB, ...bindings } })).status, calls];
  }

  it("save the second call, and never outlive a change", async () => {
    const endpoint = await newEndpoint({ response: { status: 202 } });
    expect([await callsFor(endpoint), await callsFor(endpoint)].flat()).toEqual([202, 2, 202, 1]);
    await patch(endpoint, { response: null });
    expect([await callsFor(endpoint), await callsFor(endpoint)].flat()).toEqual([200, 2, 200, 1]);
  });

  it("are no ground for a refusal", async () => {
    const endpoint = await newEndpoint({ signature: { provider: "github", secret: "s", on_invalid: "reject" } });
    expect(await callsFor(endpoint)).toEqual([401, 2]);
    await patch(endpoint, { signature: null });
    expect(await callsFor(endpoint, { DEPLOYMENT_KEY: "a key that cannot open the old secret" })).toEqual([200, 1]);
  });

  it("are kept for the latest endpoints alone", () => {
    for (const n of range(0, MAX_REMEMBERED)) rememberRules(`slug-${n}`, { ...DEFAULT_RULES, handshakes: 0 });
    expect([likelyRules("slug-0").handshakes, likelyRules("slug-1").handshakes]).toEqual([1, 0]);
  });
});

describe("a socket that is not being read", () => {
  const COUNT = 40;
  const sockets = (endpoint, look) => runInDurableObject(endpoint.hub(), (_, state) => state.getWebSockets().map(look));

  async function stalled() {
    const endpoint = await newEndpoint();
    const [unread, live] = [await upgrade(endpoint), await connect(endpoint)];
    for (let n = 0; n < COUNT; n++) await endpoint.send("x".repeat(64_000));
    expect(await live.seen(COUNT)).toEqual(range(1, COUNT));
    const cursors = await sockets(endpoint, (socket) => socket.deserializeAttachment().seq);
    expect(Math.min(...cursors)).toBeLessThan(COUNT - 5);
    return { endpoint, unread };
  }

  it("is passed over, and misses nothing once it reads again", async () => {
    const { unread } = await stalled();
    expect(await listen(unread).seen(COUNT)).toEqual(range(1, COUNT));
  });

  it("is closed if it stays so, after what it was sent", async () => {
    const { endpoint, unread } = await stalled();
    await sockets(endpoint, (socket) => {
      socket.serializeAttachment({ ...socket.deserializeAttachment(), stalledAt: Date.now() - MAX_STALL_MS - 1 });
    });
    await runDurableObjectAlarm(endpoint.hub());
    const late = listen(unread);
    expect(await late.closed).toBe(1013);
    expect(late.messages().map(({ request }) => request.seq)).toEqual(range(1, late.texts.length));
  });
});
