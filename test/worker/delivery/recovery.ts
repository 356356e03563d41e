import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, it, onTestFinished, vi } from "vitest";
import { Courier } from "../../../worker/delivery/courier.ts";
import { askOutbox } from "../../../worker/delivery/desk.ts";
import { Dispatcher } from "../../../worker/delivery/dispatcher.ts";
import { Outbox } from "../../../worker/delivery/outbox.ts";
import { Store } from "../../../worker/delivery/store.ts";
import { wakeBy } from "../../../worker/hub/alarm.ts";
import { ChunkStore } from "../../../worker/hub/chunk-store.ts";
import { migrateTables } from "../../../worker/hub/tables.ts";
import { refusal } from "../support/client.ts";
import { deliveringEndpoint, eventually, times, withDestination } from "../support/delivery.ts";
import { sendHeld, watchLog, withoutRequestsTable } from "../support/faults.ts";

const sql = (endpoint, query) =>
  runInDurableObject(endpoint.hub(), (_, { storage }) => storage.sql.exec(query).toArray());

/** What an object holds: its alarm, its keys and its tables. */
const holdings = (stub) =>
  runInDurableObject(stub, async (_, { storage }) => [
    await storage.getAlarm(),
    ...storage.kv.list(),
    ...storage.sql.exec("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_*[A-Z]'"),
  ]);

function spy(owner, method) {
  const spied = vi.spyOn(owner, method);
  onTestFinished(() => spied.mockRestore());
  return spied;
}

const broken = () => {
  throw new Error("a secret");
};

it("goes on after the hub and the courier are evicted, and leaves both without an alarm", async () => {
  const { endpoint, destination, target } = await withDestination({ ordered: true }, () => 500);
  await endpoint.sendMany(3);
  await destination.reach("retrying", "queued", "queued");
  await evictDurableObject(endpoint.hub());
  await evictDurableObject(destination.courier());
  target.answer = () => 200;
  await sql(endpoint, "UPDATE deliveries SET due_at = 0");
  expect(await runDurableObjectAlarm(destination.courier())).toBe(true);
  await destination.reach(times(3, "delivered"));
  expect(target.bodies()).toEqual([1, 1, 2, 3].map((n) => `{"n":${n}}`));
  await eventually(() => holdings(destination.courier())).toEqual([null]);
  expect((await holdings(endpoint.hub()))[0]).toBe(null);
});

it("sends again, without using a retry, what a courier was carrying when it crashed", async () => {
  const { endpoint, destination, target } = await withDestination({ retry_delays_seconds: [] });
  target.holds = () => true;
  await endpoint.send("{}");
  await eventually(() => target.sent.length).toBe(1);
  await expect(
    runInDurableObject(destination.courier(), (_, state) => state.abort("A crash, for a test.")),
  ).rejects.toThrow("crash");
  target.holds = () => false;
  await endpoint.hub().catchUp(endpoint.id, 1);
  const [{ attempts }] = await destination.reach("delivered");
  expect(attempts).toMatchObject([{ error: expect.stringContaining("interrupted") }, { status: 204 }]);
});

it("sends again when a lease runs out, and ignores the late report", async () => {
  const { endpoint, destination, target } = await withDestination({}, (sent) => (sent === target.sent[0] ? 500 : 200));
  target.holds = (sent) => sent === target.sent[0];
  await endpoint.send("{}");
  await eventually(() => target.sent.length).toBe(1);
  await sql(endpoint, "UPDATE deliveries SET lease_until = 0");
  await runDurableObjectAlarm(destination.courier());
  await destination.reach("delivered");
  target.holds = () => false;
  await endpoint.send("{}");
  expect((await destination.reach("delivered", "delivered"))[0].attempts.map(({ status }) => status)).toEqual([
    null,
    200,
  ]);
});

it("waits out the server's own faults without blaming the target, but not for ever", async () => {
  const log = watchLog();
  const { endpoint, destination, target } = await withDestination({ paused: true, retry_delays_seconds: [] });
  await endpoint.send("{}");
  await sql(endpoint, "UPDATE deliveries SET interruptions = 4");
  await withoutRequestsTable(async () => {
    await destination.change({ paused: false });
    await destination.reach("retrying");
  });
  await sql(endpoint, "UPDATE destinations SET json = json_set(json, '$.secret', 'sealed by another key')");
  await sql(endpoint, "UPDATE deliveries SET due_at = 0");
  await runDurableObjectAlarm(destination.courier());
  const [{ attempts }] = await destination.reach("dead");
  expect(attempts.map(({ error }) => error)).toEqual([
    "The server could not read the request.",
    expect.stringContaining("DEPLOYMENT_KEY"),
  ]);
  expect([target.sent.length, (await destination.read()).breaker.failures, log[0].during]).toEqual([0, 0, "attempt"]);
});

it("checks the target's rules again at each attempt", async () => {
  const { endpoint, destination, target } = await withDestination();
  await sql(endpoint, "UPDATE destinations SET json = replace(json, 'https://', 'https://me@')");
  await endpoint.send("{}");
  expect((await destination.reach("dead"))[0].attempts[0].error).toContain("credentials");
  expect(target.sent).toEqual([]);
});

it("dispatches by the alarm after D1 has failed, and wakes by it a courier that could not be reached", async () => {
  const log = watchLog();
  const { endpoint, destination } = await withDestination();
  await sendHeld(endpoint);
  await withoutRequestsTable(await sendHeld(endpoint));
  spy(Courier.prototype, "wake").mockImplementationOnce(broken);
  await runDurableObjectAlarm(endpoint.hub());
  await destination.reach("queued", "queued");
  await runDurableObjectAlarm(endpoint.hub());
  await destination.reach("delivered", "delivered");
  expect(log.map(({ during }) => during)).toEqual(expect.arrayContaining(["dispatch", "wake"]));
});

it("keeps a report until the hub can take it, and so sends once", async () => {
  const log = watchLog();
  const { endpoint, destination, target } = await withDestination();
  target.holds = () => true;
  await endpoint.send("{}");
  await eventually(() => target.sent.length).toBe(1);
  spy(Store.prototype, "updateDelivery").mockImplementationOnce(broken);
  target.holds = () => false;
  await eventually(() => log.map(({ during }) => during)).toEqual(["outbox", "courier"]);
  await runDurableObjectAlarm(destination.courier());
  await destination.reach("delivered");
  expect(target.sent).toHaveLength(1);
  expect(JSON.stringify(log)).not.toContain("a secret");
});

it("runs a hub's other jobs when one fails, and comes back for it", async () => {
  const log = watchLog();
  const { endpoint, destination, target } = await withDestination();
  await sendHeld(endpoint);
  spy(ChunkStore.prototype, "audit").mockImplementationOnce(broken);
  expect(await endpoint.hub().catchUp(endpoint.id, 1)).toBeLessThanOrEqual(Date.now());
  await eventually(() => target.sent.length).toBe(1);
  await destination.reach("delivered");
  expect([log[0].during, await runDurableObjectAlarm(endpoint.hub())]).toEqual(["audit", true]);
});

it("brings nothing back when calls come after the endpoint is deleted", async () => {
  watchLog();
  const { endpoint, destination, target } = await withDestination();
  target.holds = () => true;
  await endpoint.sendMany(2);
  const late = await sendHeld(endpoint);
  await eventually(() => target.sent.length).toBe(2);
  await endpoint.ask("DELETE", "");
  await late();
  await runDurableObjectAlarm(destination.courier());
  target.holds = () => false;
  const origin = { id: crypto.randomUUID(), endpointId: endpoint.id, afterSeq: 0, secret: "" };
  await expect(askOutbox(env, endpoint.id, "addDestination", origin, { settings: {}, headers: [] })).rejects.toThrow(
    "has ended",
  );
  await runInDurableObject(endpoint.hub(), async (_, { storage }) => {
    const outbox = new Outbox({ env, storage });
    outbox.dispatcher.through = broken;
    await outbox.close();
    await outbox.dispatchThrough(4);
  });
  await evictDurableObject(destination.courier());
  expect([await holdings(endpoint.hub()), await holdings(destination.courier())]).toEqual([[null], [null]]);
  await refusal(endpoint.ask("GET", "deliveries/"), 404, "endpoint_not_found");
});

it("makes no table for an endpoint without destinations, and runs only a table's new steps", async () => {
  const endpoint = await deliveringEndpoint();
  await endpoint.send("{}");
  await endpoint.deliveries();
  expect((await endpoint.read("stats/")).deliveries).toMatchObject({ queued: 0, dead: 0 });
  expect(await sql(endpoint, "SELECT 1 FROM sqlite_master WHERE name = 'deliveries'")).toEqual([]);
  await runInDurableObject(endpoint.hub(), (_, { storage }) => {
    const steps = ["CREATE TABLE t (a); INSERT INTO t VALUES (1)", "ALTER TABLE t ADD b DEFAULT 2"];
    migrateTables(storage, "t", steps.slice(0, 1));
    expect(() => migrateTables(storage, "t", [...steps, "not SQL"])).toThrow("syntax");
    for (const known of [steps, steps.slice(0, 1)]) migrateTables(storage, "t", known);
    expect(storage.sql.exec("SELECT * FROM t").toArray()).toEqual([{ a: 1, b: 2 }]);
  });
});

it("keeps the earlier of two alarms asked for at once", async () => {
  const soon = Date.now() + 60_000;
  const alarm = await runInDurableObject((await deliveringEndpoint()).hub(), async (_, { storage }) => {
    await Promise.all([wakeBy(storage, soon), wakeBy(storage, soon + 1000)]);
    return storage.getAlarm();
  });
  expect(alarm).toBe(soon);
});

it("sets again an alarm that is long overdue, and leaves alone one that is about to run", async () => {
  async function setFor(planned, asked) {
    const setAlarm = vi.fn();
    await wakeBy({ getAlarm: async () => planned, setAlarm }, asked);
    return setAlarm.mock.calls.flat();
  }
  expect([await setFor(1000, Date.now() + 5000), await setFor(Date.now() - 1, 0)]).toEqual([[1000], []]);
});

it("lets a courier's alarm run that fell due while it was asking the hub", async () => {
  const { endpoint, destination } = await withDestination();
  const employer = { id: destination.id, endpointId: endpoint.id };
  await runInDurableObject(destination.courier(), async (courier, { storage }) => {
    storage.kv.put("destination", employer);
    spy(storage, "getAlarm").mockResolvedValueOnce(Date.now());
    await courier.alarm();
    expect(storage.kv.get("destination")).toEqual(employer);
    await courier.alarm();
    expect(storage.kv.get("destination")).toBe(undefined);
  });
});

it("asks the sweep back for as long as dispatch fails", async () => {
  watchLog();
  const { endpoint, destination } = await withDestination();
  const failing = spy(Dispatcher.prototype, "through").mockImplementation(broken);
  await endpoint.send("{}");
  expect(await endpoint.hub().catchUp(endpoint.id, 1)).toBeLessThanOrEqual(Date.now());
  failing.mockRestore();
  await endpoint.hub().catchUp(endpoint.id, 1);
  await destination.reach("delivered");
});
