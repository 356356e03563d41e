import { evictDurableObject } from "cloudflare:test";
import { describe, expect, it } from "vitest";
import { incidentSchema } from "../../core/wire/incident.ts";
import { DAY, destination, MINUTE, monitored, skip, stopClock } from "./support/alerts.ts";
import { range, refusal } from "./support/client.ts";
import { connect } from "./support/socket.ts";

stopClock();

const listOf = async (endpoint, query = "") =>
  (await endpoint.read(`incidents/${query}`)).map((incident) => incidentSchema.strict().parse(incident));
const briefly = async (endpoint) =>
  (await listOf(endpoint)).map(({ kind, status, severity, count }) => `${kind} ${status} ${severity} ${count}`);
const stepsOf = ({ timeline }) => timeline.map(({ type }) => type);
const tell = (endpoint, method, subject) => endpoint.inHub((monitor) => monitor[method](subject, Date.now()));

describe("an incident", () => {
  it("groups a destination's dead deliveries, escalates, and resolves after 30 quiet minutes", async () => {
    const [endpoint, app] = [await monitored(), destination()];
    await endpoint.die(app, 9);
    expect(await briefly(endpoint)).toEqual(["retries_exhausted open warning 9"]);
    await endpoint.pass(29 * MINUTE);
    await endpoint.die(app, 2);
    await evictDurableObject(endpoint.hub());
    await endpoint.pass(30 * MINUTE - 1);
    expect(await briefly(endpoint)).toEqual(["retries_exhausted open critical 11"]);
    await endpoint.pass(1);

    const [incident] = await listOf(endpoint);
    expect(incident).toMatchObject({
      title: "Deliveries to app.example were given up",
      destination_id: app.id,
      opened_at: "2100-01-01T00:00:00.000Z",
      last_seen_at: "2100-01-01T00:29:00.000Z",
      resolved_at: "2100-01-01T00:59:00.000Z",
    });
    expect(incident.timeline[0].message).toBe("Request 1 was not delivered. The target answered 500.");
    expect(stepsOf(incident)).toEqual(["opened", "repeated", "repeated", "escalated", "repeated", "resolved"]);
    expect(await endpoint.alarmAt()).toBeNull();

    await endpoint.die(app);
    await endpoint.die(destination());
    expect((await listOf(endpoint, "?status=open")).map(({ seq }) => seq)).toEqual([3, 2]);
  });

  it("opens once half of 20 recent attempts fail, and is critical at three quarters", async () => {
    const [endpoint, app] = [await monitored(), destination()];
    await endpoint.attempts(app, "-".repeat(19));
    await endpoint.attempts(destination(), "-");
    skip(MINUTE);
    await endpoint.attempts(destination(), "-");
    skip(5 * MINUTE);
    await endpoint.attempts(app, "+".repeat(11) + "-".repeat(10));
    expect(await briefly(endpoint)).toEqual([]);
    await endpoint.attempts(app, "-".repeat(22));
    expect(await briefly(endpoint)).toEqual(["failure_rate open warning 22"]);
    await endpoint.attempts(app, "-");
    const [{ severity, timeline }] = await listOf(endpoint);
    expect([severity, timeline[0].message]).toEqual(["critical", "11 of 22 attempts failed in 5 minutes."]);
  });

  it("is not quiet while its destination's breaker is open", async () => {
    const [endpoint, app] = [await monitored(), destination()];
    await endpoint.die(app);
    await tell(endpoint, "breakerOpened", app);
    await endpoint.pass(15 * MINUTE - 1);
    expect(await briefly(endpoint)).toEqual(["breaker_open open warning 1", "retries_exhausted open warning 1"]);
    await endpoint.pass(1);
    expect(await endpoint.alarmAt()).toBeNull();
    await endpoint.pass(DAY);
    for (const _ of [1, 2]) await tell(endpoint, "breakerClosed", app);
    await endpoint.pass(30 * MINUTE - 1);
    expect(await briefly(endpoint)).toEqual(["breaker_open open critical 1", "retries_exhausted open warning 1"]);
    await endpoint.pass(1);
    expect((await listOf(endpoint)).map(stepsOf)).toEqual([
      ["opened", "escalated", "recovered", "resolved"],
      ["opened", "recovered", "resolved"],
    ]);
  });

  it("stays a warning if the breaker closes in time", async () => {
    const [endpoint, app] = [await monitored(), destination()];
    for (const step of ["breakerOpened", "breakerClosed", "breakerOpened", "breakerClosed"]) {
      await tell(endpoint, step, app);
      await endpoint.pass(10 * MINUTE);
    }
    expect(await briefly(endpoint)).toEqual(["breaker_open open warning 2"]);
  });

  it("is resolved by hand, once, or with its destination", async () => {
    const [endpoint, app] = [await monitored(), destination()];
    await endpoint.die(app);
    await tell(endpoint, "breakerOpened", app);
    const [, { id }] = await listOf(endpoint);
    const resolved = await endpoint.post(`incidents/${id.toUpperCase()}/resolve/`);
    skip(MINUTE);
    expect(await endpoint.post(`incidents/${id}/resolve/`)).toEqual(resolved);
    await tell(endpoint, "destinationDeleted", app.id);
    expect((await listOf(endpoint, "?status=resolved")).map(({ timeline }) => timeline.at(-1).message)).toEqual([
      "The destination was deleted.",
      "It was resolved by hand.",
    ]);
    await refusal((await monitored()).ask("POST", `incidents/${id}/resolve/`), 404, "incident_not_found");
  });

  it("tells owners of a storm in a few messages, of which the last has the full count", async () => {
    const endpoint = await monitored();
    const [owner, reader] = [await connect(endpoint, "", { key: endpoint.key }), await connect(endpoint)];
    await endpoint.die(destination(), 500);
    await endpoint.pass(5000);
    await owner.seen(3);
    expect([owner.messages().map(({ incident }) => incident.count), await reader.seen()]).toEqual([[1, 10, 500], []]);
  });

  it("keeps the start and the end of a long timeline", async () => {
    const [endpoint, app] = [await monitored(), destination()];
    await endpoint.inHub((monitor) => {
      for (const seq of range(1, 80)) monitor.deliveryDied(app, seq, "x".repeat(999), Date.now() + seq * MINUTE);
    });
    const [{ timeline }] = await listOf(endpoint);
    expect(timeline.map(({ message }) => Number(/\d+/.exec(message)))).toEqual([...range(1, 10), ...range(41, 80)]);
    expect(timeline[0].message).toHaveLength(300);
  });

  it.each([
    ["to https://me:pw@app.example/secret?token=1", "to app.example"],
    ["http://[broken/secret", "a URL"],
  ])("has only the host of %s in its title", async (label, shown) => {
    const endpoint = await monitored();
    await endpoint.die(destination(label));
    expect((await listOf(endpoint))[0].title).toBe(`Deliveries to ${shown} were given up`);
  });
});

describe("incidents", () => {
  it("are paged, and the latest 200 are kept along with any that is open", async () => {
    const endpoint = await monitored();
    expect((await endpoint.ask("GET", "incidents")).headers.get("x-total-count")).toBe("0");
    await endpoint.die(destination());
    await endpoint.inHub((monitor) => {
      for (const app of range(2, 205).map(() => destination())) {
        monitor.deliveryDied(app, 1, "", Date.now());
        monitor.destinationDeleted(app.id, Date.now());
      }
    });
    const first = await endpoint.ask("GET", "incidents/?limit=199");
    const [, query] = /incidents\/(.*)>; rel="next"/.exec(first.headers.get("link"));
    expect([first.headers.get("x-total-count"), (await first.json())[0].seq]).toEqual(["201", 205]);
    expect((await listOf(endpoint, query)).map(({ seq }) => seq)).toEqual([6, 1]);
    await refusal(endpoint.ask("GET", "incidents/?status=closed"), 400, "invalid_query");
  });

  it("and statistics do not come back after the endpoint's end", async () => {
    const [endpoint, app] = [await monitored(), destination()];
    await tell(endpoint, "breakerOpened", app);
    await evictDurableObject(endpoint.hub());
    await endpoint.ask("DELETE", "");
    await endpoint.attempts(app, "-");
    await endpoint.die(app);
    for (const method of ["breakerOpened", "breakerClosed"]) await tell(endpoint, method, app);
    const left = await endpoint.inHub(async (monitor, storage) => {
      monitor.refused(413, 1);
      await monitor.resume(Date.now() + DAY);
      const entries = monitor.counting([[Date.now(), { requests: 1 }]], Date.now());
      return [entries, [...storage.kv.list()], monitor.dueAt(), await storage.getAlarm()];
    });
    expect(left).toEqual([{}, [], null, null]);
  });
});
