import { evictDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { alertSchema } from "../../core/wire/alert.ts";
import { DAY, destination, HOUR, MINUTE, monitored, START, skip, stopClock } from "./support/alerts.ts";
import { alerting, interceptCalls, RECEIVER } from "./support/channels.ts";
import { fill, range, refusal } from "./support/client.ts";
import { lostHandOffs, watchLog } from "./support/faults.ts";
import { connect } from "./support/socket.ts";

// test/e2e/alerts.test.ts takes each rule through its life with real deliveries and a real receiver.
stopClock();
interceptCalls();

describe("an alert rule", () => {
  it("has its type's defaults, and keeps an alarm only while it is enabled", async () => {
    const endpoint = await monitored();
    const rule = alertSchema.strict().parse(await endpoint.add("alerts/", { type: "dead_letters" }));
    expect(rule).toMatchObject({ threshold: 1, cooldown_minutes: 60, channel_ids: null, state: "ok", value: 0 });
    const wakeAt = await env.DB.prepare("SELECT wake_at FROM endpoints WHERE id = ?")
      .bind(endpoint.id)
      .first("wake_at");
    expect([await endpoint.read("alerts"), await endpoint.alarmAt(), wakeAt]).toEqual([
      [rule],
      START + 5 * MINUTE,
      START,
    ]);

    await endpoint.change(rule.id, { enabled: false });
    await endpoint.pass(5 * MINUTE);
    expect(await endpoint.alarmAt()).toBeNull();
    await endpoint.change(rule.id, { enabled: true });
    expect(await endpoint.alarmAt()).toBe(START + 10 * MINUTE);
    expect((await endpoint.ask("DELETE", `alerts/${rule.id}/`)).status).toBe(204);
    await endpoint.pass(5 * MINUTE);
    expect([await endpoint.read("alerts"), await endpoint.alarmAt()]).toEqual([[], null]);
    await refusal(endpoint.ask("DELETE", `alerts/${rule.id}/`), 404, "alert_not_found");
    await refusal(endpoint.ask("PATCH", `alerts/${rule.id}/`, {}), 404, "alert_not_found");
  });

  it.each([
    [{ type: "failure_rate", threshold: 100.1 }, "threshold is not valid: expected at most 100"],
    [{ type: "volume_drop", threshold: 101 }, "at most 100"],
    [{ type: "p95_latency", threshold: 60_001 }, "at most 60000"],
    [{ type: "dead_letters", threshold: 1.5 }, "a whole number"],
    [{ type: "shape_drift", window_minutes: 4 }, "window_minutes"],
    [{ type: "shape_drift", channel_ids: [crypto.randomUUID()] }, "has no channel"],
  ])("is refused with %j", async (settings, words) => {
    const endpoint = await monitored();
    expect(await refusal(endpoint.ask("POST", "alerts/", settings), 400, "invalid_settings")).toContain(words);
    expect([await endpoint.read("alerts"), await endpoint.alarmAt()]).toEqual([[], null]);
  });

  it("is added once by a repeated call, and twenty is the limit", async () => {
    const endpoint = await monitored();
    await endpoint.inHub(async (monitor) => {
      for (const n of [...range(1, 20), 20]) await monitor.addAlert(endpoint, String(n), { type: "shape_drift" });
    });
    await refusal(endpoint.ask("POST", "alerts/", { type: "shape_drift" }), 409, "too_many_alerts");
    expect(await endpoint.read("alerts")).toHaveLength(20);
  });

  it.each(
    ["GET stats", "GET incidents", "POST incidents/1/resolve", "GET alerts", "POST alerts", "PATCH alerts/1"].concat(
      "DELETE alerts/1",
      "GET channels",
      "POST channels",
      "DELETE channels/1",
      "POST channels/1/test",
    ),
  )("and the like need the key: %s", async (route) => {
    const [method, path] = route.split(" ");
    await refusal((await monitored()).api(path, { method }), 401, "key_required");
  });

  it("keeps quiet about a firing that falls within its cooldown, and about its end", async () => {
    const endpoint = await alerting({ type: "shape_drift", window_minutes: 5 });
    const owner = await connect(endpoint, "", { key: endpoint.key });
    for (const body of ["{}", '{"a":1}']) await endpoint.send(body);
    expect(await endpoint.after(5 * MINUTE)).toEqual(["firing", "fired 1"]);
    expect(await endpoint.after(5 * MINUTE)).toEqual(["ok", "resolved 0"]);
    await endpoint.send('{"a":1,"b":1}');
    await evictDurableObject(endpoint.hub());
    expect(await endpoint.after(5 * MINUTE)).toEqual(["firing"]);
    expect(await endpoint.after(5 * MINUTE)).toEqual(["ok"]);
    await owner.seen(7);
    expect(owner.messages().flatMap(({ alert }) => alert?.state ?? [])).toEqual(["firing", "ok", "firing", "ok"]);
  });

  it("starts no cooldown without a channel, and tells only those that heard it fire of its end", async () => {
    const endpoint = await alerting({ type: "incident_opened", channel_ids: [] });
    await endpoint.die(destination());
    expect(await endpoint.after(0)).toEqual(["firing"]);
    await endpoint.change(endpoint.rule.id, { channel_ids: null });
    expect(await endpoint.after(0)).toEqual(["firing", "fired 1"]);
    await endpoint.add("channels/", { type: "webhook", url: RECEIVER });
    expect(await endpoint.after(30 * MINUTE)).toEqual(["ok", "resolved 0"]);
  });

  it("falls silent when it is disabled, and loses a channel that is deleted", async () => {
    const endpoint = await alerting({ type: "incident_opened", cooldown_minutes: 0 });
    const { rule, channel } = endpoint;
    await endpoint.add("alerts/", { type: "dead_letters" });
    const changed = await endpoint.change(rule.id, { channel_ids: [channel.id, channel.id.toUpperCase()] });
    await endpoint.die(destination());
    expect([changed.channel_ids, await endpoint.after(0)]).toEqual([[channel.id], ["firing", "fired 1"]]);
    await endpoint.change(rule.id, { enabled: false });
    await endpoint.die(destination());
    expect(await endpoint.after(5 * MINUTE)).toEqual(["ok"]);
    await endpoint.ask("DELETE", `channels/${channel.id}/`);
    expect((await endpoint.read("alerts")).map(({ channel_ids }) => channel_ids)).toEqual([[], null]);
  });

  it("on incidents tells of each new one at once, and of no repeat", async () => {
    const [endpoint, app] = [await alerting({ type: "incident_opened", cooldown_minutes: 2 }), destination()];
    await endpoint.die(app, 3);
    await endpoint.die(destination());
    expect(await endpoint.after(0)).toEqual(["firing", "fired 1"]);
    skip(2 * MINUTE);
    await endpoint.die(app);
    await endpoint.die(destination("billing"));
    expect(await endpoint.after(0)).toEqual(["firing", "fired 3"]);
    expect(endpoint.notices().at(-1).text).toBe(
      "Incident opened is firing on Orders. 3 incidents are open. The latest: Deliveries to billing were given up.",
    );
    expect(await endpoint.after(3 * MINUTE)).toEqual(["firing", "reminded 3"]);
  });

  it("on attempts needs five to fire, and takes a lull behind an open breaker for no recovery", async () => {
    const [endpoint, app] = [await alerting({ type: "failure_rate", cooldown_minutes: 0 }), destination()];
    await endpoint.attempts(app, "+--+");
    expect(await endpoint.after(5 * MINUTE)).toEqual(["ok"]);
    await endpoint.attempts(app, "--");
    await endpoint.inHub((monitor) => monitor.breakerOpened(app, Date.now()));
    expect(await endpoint.after(5 * MINUTE)).toEqual(["firing", "fired 66.6"]);
    expect(await endpoint.after(HOUR)).toEqual(["firing"]);
    await endpoint.attempts(app, "-");
    expect(await endpoint.after(5 * MINUTE)).toEqual(["firing", "reminded 100"]);
    await endpoint.inHub((monitor) => monitor.breakerClosed(app, Date.now()));
    expect(await endpoint.after(HOUR)).toEqual(["ok", "resolved null"]);
  });

  it("fires at its threshold, and resolves when that is raised", async () => {
    const endpoint = await alerting({ type: "p95_latency", threshold: 700, name: "Too slow" });
    await endpoint.attempts(destination(), "+++++", 700);
    expect(await endpoint.after(5 * MINUTE)).toEqual(["firing", "fired 700"]);
    await endpoint.change(endpoint.rule.id, { threshold: 701 });
    expect(await endpoint.after(0)).toEqual(["ok", "resolved 700"]);
    expect(endpoint.notices()[1].text).toBe(
      "Too slow has resolved on Orders. The p95 latency was 700 ms in the last 15 minutes.",
    );
  });
});

describe("a drop in volume", () => {
  async function busyFor(hours, perHour) {
    const endpoint = await alerting({ type: "volume_drop", cooldown_minutes: 7 * 24 * 60 });
    await endpoint.inHub(async (monitor, storage) => {
      const tallies = range(0, hours - 1).map((hour) => [START + hour * HOUR, { requests: perHour }]);
      await storage.put(monitor.counting(tallies, START));
    });
    return endpoint;
  }

  it.each([
    ["under three windows of history", 2, 100],
    ["a usual window of under ten requests", 5, 9],
  ])("is not judged with %s", async (_, hours, perHour) => {
    const endpoint = await busyFor(hours, perHour);
    expect(await endpoint.after((hours + 1) * HOUR)).toEqual(["ok"]);
    expect((await endpoint.read("alerts"))[0].value).toBeNull();
  });

  it("lasts however long the silence does, and ends when requests are back, even unheard", async () => {
    const endpoint = await busyFor(30, 40);
    expect(await endpoint.after(30 * HOUR)).toEqual(["ok"]);
    expect(await endpoint.after(HOUR)).toEqual(["firing", "fired 100"]);
    expect(await endpoint.after(5 * DAY)).toEqual(["firing"]);
    await endpoint.send("{}", { bindings: lostHandOffs });
    await fill(endpoint, 30);
    expect(await endpoint.after(5 * MINUTE)).toEqual(["ok", "resolved 25"]);
    expect(endpoint.notices()[1].text).toContain("30 requests came in the last 60 minutes, against a usual 40.");
  });
});

describe("rules", () => {
  it("take no account of the endpoint's own notices", async () => {
    const endpoint = await alerting({ type: "shape_drift" });
    await endpoint.post(`channels/${endpoint.channel.id}/test/`);
    const [{ headers }] = endpoint.calls();
    for (const body of ["{}", '{"a":1}']) await endpoint.send(body, { headers });
    expect(await endpoint.after(5 * MINUTE)).toEqual(["ok", "test null"]);
    expect((await endpoint.read("stats")).totals.requests).toBe(2);
  });

  it("are evaluated once by an alarm and a sweep that meet", async () => {
    const endpoint = await alerting({ type: "p95_latency", threshold: 1, cooldown_minutes: 0 });
    await endpoint.attempts(destination(), "+++++");
    skip(5 * MINUTE);
    await endpoint.inHub((monitor) => Promise.all([monitor.resume(Date.now()), monitor.resume(Date.now())]));
    expect(await endpoint.after(0)).toEqual(["firing", "fired 10"]);
  });

  it("go on while D1 fails, under the endpoint's last known name", async () => {
    const endpoint = await alerting({ type: "incident_opened" });
    await endpoint.ask("PATCH", "", { name: "Renamed" });
    await endpoint.after(5 * MINUTE);
    await endpoint.die(destination());
    const log = watchLog();
    await env.DB.exec("ALTER TABLE endpoints RENAME TO hidden");
    await endpoint.pass(0).finally(() => env.DB.exec("ALTER TABLE hidden RENAME TO endpoints"));
    await endpoint.after(0);
    expect([endpoint.notices()[0].endpoint.name, log]).toMatchObject(["Renamed", [{ during: "monitor" }]]);
  });

  it.each([
    ["a deletion that the hub missed", (endpoint) => endpoint.ask("DELETE", "", undefined, { bindings: lostHandOffs })],
    ["its expiry", (endpoint) => endpoint.ask("PATCH", "", { ttl_seconds: 60 })],
    [
      "a deletion that a new rule came after",
      async (endpoint) => {
        await endpoint.ask("DELETE", "");
        await endpoint.inHub((monitor) => monitor.addAlert(endpoint, "late", { type: "dead_letters" }));
      },
    ],
  ])("end with the endpoint, after %s", async (_, end) => {
    const endpoint = await alerting({ type: "p95_latency", threshold: 1 });
    await endpoint.attempts(destination(), "+++++");
    await end(endpoint);
    await endpoint.pass(5 * MINUTE);
    const left = await endpoint.inHub((monitor, { kv }) => [monitor.alerts(), [...kv.list()]]);
    expect([left, await endpoint.alarmAt(), endpoint.calls()]).toEqual([[[], []], null, []]);
  });
});
