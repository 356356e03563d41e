import { evictDurableObject, runDurableObjectAlarm } from "cloudflare:test";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { statsSchema } from "../../core/wire/stats.ts";
import { latencyOf, percentile } from "../../worker/monitor/stats/latency.ts";
import { sumOf } from "../../worker/monitor/stats/tally.ts";
import { DAY, destination, HOUR, MINUTE, monitored, START, skip, stopClock } from "./support/alerts.ts";
import { fill, MIB, refusal } from "./support/client.ts";
import { lostHandOffs, sendHeld, watchLog, withoutRequestsTable } from "./support/faults.ts";
import { SECRET, signed } from "./support/signing.ts";

stopClock();

const statsOf = async (endpoint, window = "1h") =>
  statsSchema.strict().parse(await endpoint.read(`stats/?window=${window}`));
const totalOf = async (endpoint, window) => (await statsOf(endpoint, window)).totals.requests;

describe("statistics", () => {
  it.each([
    ["1h", 60, 60],
    ["24h", 96, 900],
    ["7d", 84, 7200],
    ["30d", 60, 43_200],
  ])("over %s have %i steps of %i seconds, of which the last is under way", async (window, steps, seconds) => {
    const endpoint = await monitored();
    skip(1234);
    const { buckets, bucket_seconds, totals } = await statsOf(endpoint, window);
    expect([bucket_seconds, totals.requests, totals.latency_p95_ms]).toEqual([seconds, 0, null]);
    const starts = Array.from({ length: steps }, (_, step) => START - (steps - 1 - step) * seconds * 1000);
    expect(buckets.map(({ at }) => Date.parse(at))).toEqual(starts);
  });

  it("are over a day unless asked, and refuse any other window", async () => {
    const endpoint = await monitored();
    expect((await endpoint.read("stats")).window).toBe("24h");
    await refusal(endpoint.ask("GET", "stats/?window=2h"), 400, "invalid_query");
  });

  it("count requests of any size, failed signatures, refusals and attempts, and no import", async () => {
    const endpoint = await monitored({ signature: { provider: "github", secret: SECRET, on_invalid: "reject" } });
    await endpoint.send("{}", signed("{}"));
    await endpoint.send("{}", signed("{}", "another secret"));
    await endpoint.send("x".repeat(2 * MIB));
    const { received_at, method, path, query, headers, ip } = await endpoint.read("requests/1");
    const head = { id: crypto.randomUUID(), received_at, method, path, query, headers, ip, response_status: 200 };
    const imported = await endpoint.api("requests/", { key: endpoint.key, body: `${JSON.stringify(head)}\n{}` });
    expect(imported.status).toBe(201);
    await endpoint.inHub((monitor) => [monitor.refused(413, 2), monitor.refused(429, 7)]);
    await endpoint.attempts(destination(), "+".repeat(18), 40);
    await endpoint.attempts(destination(), "--", 900);

    const { totals, buckets } = await statsOf(endpoint);
    expect(totals).toEqual({
      requests: 3,
      signature_failures: 2,
      too_large: 2,
      rate_limited: 7,
      attempts_succeeded: 18,
      attempts_failed: 2,
      latency_p50_ms: 40,
      latency_p95_ms: 900,
    });
    expect(buckets.at(-1)).toEqual({ ...totals, at: new Date(START).toISOString() });
  });

  it("count each request once and by its own time, whatever becomes of its hand-off", async () => {
    const endpoint = await monitored();
    const late = await sendHeld(endpoint);
    skip(MINUTE);
    for (const _ of [1, 2]) await endpoint.send("{}", { bindings: lostHandOffs });
    skip(2 * MINUTE);
    const lastFour = async () => (await statsOf(endpoint)).buckets.slice(-4).map(({ requests }) => requests);
    expect(await lastFour()).toEqual([1, 2, 0, 0]);
    await evictDurableObject(endpoint.hub());
    await late();
    await endpoint.send("{}");
    expect(await lastFour()).toEqual([1, 2, 0, 1]);
  });

  it("outlast the requests, even those deleted before the hub heard of them", async () => {
    const endpoint = await monitored();
    await endpoint.send("{}");
    await endpoint.send("{}", { bindings: lostHandOffs });
    await endpoint.ask("DELETE", "requests/2");
    await endpoint.send("{}", { bindings: lostHandOffs });
    await endpoint.ask("DELETE", "requests/");
    expect([await endpoint.read("requests/"), await totalOf(endpoint)]).toEqual([[], 3]);
  });

  it("count a backlog whose shapes were forgotten, which stay forgotten", async () => {
    const endpoint = await monitored();
    await endpoint.send("{}");
    await fill(endpoint, 250);
    await endpoint.ask("DELETE", "shapes");
    while (await runDurableObjectAlarm(endpoint.hub()));
    expect([await totalOf(endpoint), await endpoint.read("shapes")]).toEqual([250, []]);
  });

  it("catch up after D1 has failed", async () => {
    const endpoint = await monitored();
    await endpoint.send("{}", { bindings: lostHandOffs });
    const log = watchLog();
    await withoutRequestsTable(async () => {
      expect(await totalOf(endpoint)).toBe(0);
      await endpoint.ask("DELETE", "shapes");
    });
    expect([await totalOf(endpoint), log[0].during]).toEqual([1, "shapes"]);
  });

  it("are rolled up after a day and dropped after 30, with no alarm", async () => {
    const endpoint = await monitored();
    const stored = () => endpoint.inHub((_, { kv }) => [...kv.list({ prefix: "stats:" })].length);
    for (const durationMs of [10, 20, 3000]) {
      await endpoint.send("{}");
      await endpoint.attempts(destination(), "+", durationMs);
      skip(MINUTE);
    }
    await endpoint.send("{}", { bindings: lostHandOffs });
    skip(DAY + HOUR);
    await endpoint.attempts(destination(), "-", 15);
    expect(await stored()).toBe(2);
    expect((await statsOf(endpoint, "7d")).totals).toMatchObject({
      requests: 4,
      latency_p50_ms: 15,
      latency_p95_ms: 3000,
    });
    expect(await totalOf(endpoint, "24h")).toBe(0);

    skip(28 * DAY);
    await endpoint.send("{}");
    expect([await totalOf(endpoint, "30d"), await stored()]).toEqual([5, 3]);
    skip(DAY + HOUR);
    await endpoint.send("{}");
    expect([await totalOf(endpoint, "30d"), await stored(), await endpoint.alarmAt()]).toEqual([2, 3, null]);
  });

  it("give as a percentile a duration that was seen, and at most 5% too long", () => {
    const durations = fc.array(fc.integer({ min: 0, max: 60_000 }), { minLength: 1, maxLength: 60 });
    const property = fc.property(durations, fc.constantFrom(50, 95), (seen, percent) => {
      const exact = seen.toSorted((a, b) => a - b)[Math.ceil((seen.length * percent) / 100) - 1];
      const given = percentile(sumOf(seen.map((ms) => ({ latencies: latencyOf(ms) }))).latencies, percent);
      return seen.includes(given) && given >= exact && given <= (exact + 1) * 1.05 - 1;
    });
    expect(fc.check(property, { seed: 1, numRuns: 300 }).counterexample).toBeNull();
  });
});
