import { createScheduledController, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeEach, expect, it, onTestFinished, vi } from "vitest";
import worker from "../../../worker/index.ts";
import { askForSweep } from "../../../worker/sweep/ask.ts";
import { MAX_HUBS_PER_SWEEP, sweep } from "../../../worker/sweep/sweep.ts";
import { DAY_MS } from "../../../worker/time.ts";
import { call, newEndpoint, range } from "../support/client.ts";
import { eventually, withDestination } from "../support/delivery.ts";
import { hubsWith, lostHandOffs, watchLog } from "../support/faults.ts";
import { connect } from "../support/socket.ts";

const cron = (bindings) => worker.scheduled(createScheduledController(), { ...env, ...bindings });
const wakeAt = ({ id }) => env.DB.prepare("SELECT wake_at FROM endpoints WHERE id = ?").bind(id).first("wake_at");

const keysOf = (endpoint) => runInDurableObject(endpoint.hub(), (_, { storage }) => [...storage.kv.list()]);

/** Hubs that only note the visit, and answer what `next` gives. */
function noting(visited, next = () => null) {
  return { HUBS: { getByName: (id) => ({ catchUp: async () => visited.push(id) && next(id) }) } };
}

/** Endpoints named e1, e2 and so on. The first `due` of them are due, in that order. */
async function many(count, due) {
  onTestFinished(() => env.DB.exec("DELETE FROM endpoints WHERE key_hash = 'many'"));
  const insert = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?1)
    INSERT INTO endpoints (id, slug, key_hash, visibility, created_at, wake_at)
    SELECT 'e' || i, 'e' || i, 'many', 'link', 0, iif(i <= ?2, i, NULL) FROM n`;
  await env.DB.prepare(insert).bind(count, due).run();
}

/** The real database, with the rows that each call read noted. */
function metered(queries) {
  const note = (results) => queries.push({ read: results.reduce((sum, { meta }) => sum + meta.rows_read, 0) });
  const prepare = (query) => ({
    bind(...values) {
      const real = env.DB.prepare(query).bind(...values);
      async function all() {
        const result = await real.all();
        note([result]);
        return result;
      }
      return { real, all, run: all, raw: async () => (await all()).results.map(Object.values) };
    },
  });
  const batch = async (statements) => note(await env.DB.batch(statements.map(({ real }) => real)));
  return { DB: { prepare, batch } };
}

beforeEach(() => env.DB.exec("UPDATE endpoints SET wake_at = NULL"));

it("makes up for a lost hand-off, to sockets and destinations, and then leaves the endpoint until its history is old", async () => {
  const { endpoint, destination, target } = await withDestination();
  const reader = await connect(endpoint);
  await endpoint.sendMany(2, { bindings: lostHandOffs });
  await cron();
  expect(await reader.seen(2)).toEqual([1, 2]);
  await eventually(() => target.sent.length).toBe(2);
  await destination.reach("delivered", "delivered");
  await askForSweep(env, endpoint.id);
  await cron();
  expect(await wakeAt(endpoint)).toBeGreaterThan(Date.now() + 7 * DAY_MS);
});

it("sets again the alarms that a courier and a hub have lost", async () => {
  const { endpoint, destination } = await withDestination({}, () => 500);
  await endpoint.ask("PATCH", "", { ttl_seconds: 3600 });
  await endpoint.send("{}");
  const [{ next_attempt_at }] = await destination.reach("retrying");
  const alarmOf = (stub) => runInDurableObject(stub, (_, { storage }) => storage.getAlarm());
  await eventually(() => alarmOf(destination.courier())).toBe(Date.parse(next_attempt_at));
  for (const stub of [endpoint.hub(), destination.courier()])
    await runInDurableObject(stub, (_, { storage }) => storage.deleteAlarm());
  await cron();
  expect([await alarmOf(destination.courier()), await wakeAt(endpoint)]).toEqual(
    [0, 0].fill(Date.parse(next_attempt_at)),
  );
  expect(await alarmOf(endpoint.hub())).not.toBe(null);
});

it("reads no request of an endpoint that has nothing to catch up on", async () => {
  const { endpoint, destination } = await withDestination();
  await connect(endpoint);
  await endpoint.send("{}");
  await destination.reach("delivered");
  const prepare = vi.spyOn(Object.getPrototypeOf(env.DB), "prepare");
  onTestFinished(() => prepare.mockRestore());
  const readsRequests = () => prepare.mock.calls.some(([query]) => /from "?requests/i.test(query));
  await cron();
  expect(readsRequests()).toBe(false);
  await endpoint.send("{}", { bindings: lostHandOffs });
  prepare.mockClear();
  await cron();
  expect(readsRequests()).toBe(true);
});

it("reads only the due ones among 10,000 endpoints", async () => {
  await many(10_000, 3);
  const [queries, visited] = [[], []];
  for (const _ of [1, 2]) await cron({ ...metered(queries), ...noting(visited) });
  expect(visited).toEqual(["e1", "e2", "e3"]);
  expect(queries.reduce((sum, { read }) => sum + read, 0)).toBeLessThan(50);
});

it("stays within an invocation's limits with 10,000 due, and takes them in turn though all stay due", async () => {
  await many(10_000, 10_000);
  const [queries, visited] = [[], []];
  const bindings = { ...metered(queries), ...noting(visited, () => 0) };
  await cron(bindings);
  expect(visited).toHaveLength(240);
  expect(queries.length).toBe(14);
  expect(queries.reduce((sum, { read }) => sum + read, 0)).toBeLessThanOrEqual(5 * MAX_HUBS_PER_SWEEP + 20);
  await cron(bindings);
  expect(visited).toEqual(range(1, 480).map((n) => `e${n}`));
});

it("visits all that are due when the host asks, and no header asks", async () => {
  await many(500, 500);
  const visited = [];
  await call("/healthz", { headers: { "mf-cf-blob": '{"sweep":true}' }, bindings: noting(visited) });
  expect(visited).toEqual([]);
  expect((await call("/", { cf: { sweep: true }, bindings: noting(visited, () => 0) })).status).toBe(204);
  expect(visited).toHaveLength(500);
});

it("puts off a hub that fails or hangs, goes on with the rest, and logs a failure of its own", async () => {
  const log = watchLog();
  await many(30, 30);
  const answers = { e1: () => Promise.reject(new Error("down")), e2: () => new Promise(() => {}) };
  const start = Date.now();
  await sweep({ ...env, ...noting([], (id) => answers[id]?.() ?? null) }, start, 20);
  const { results } = await env.DB.prepare(
    "SELECT id, wake_at >= ? AS is_put_off FROM endpoints WHERE wake_at ORDER BY id",
  )
    .bind(start + 60_000)
    .all();
  expect(results).toEqual([
    { id: "e1", is_put_off: 1 },
    { id: "e2", is_put_off: 1 },
  ]);
  await cron({ DB: undefined });
  expect(log.map(({ during }) => during)).toEqual(["sweep", "sweep", "sweep"]);
});

it.each([
  ["nothing", () => {}, false],
  ["a capture", (endpoint) => endpoint.send("{}", { bindings: lostHandOffs }), true],
  ["a retry", (endpoint) => endpoint.ask("POST", "deliveries/retry/"), true],
])("loses no work when %s comes between the hub's answer and the reset", async (_, race, staysDue) => {
  const { endpoint } = await withDestination({ filter: { never: true } });
  await endpoint.send("{}");
  const HUBS = hubsWith(async (run) => {
    const next = await run();
    await race(endpoint);
    return next;
  });
  await cron({ HUBS });
  expect((await wakeAt(endpoint)) < Date.now() + DAY_MS).toBe(staysDue);
});

it("empties a hub that never heard of its endpoint's deletion", async () => {
  const endpoint = await newEndpoint();
  await endpoint.send("{}");
  await endpoint.api("", { key: endpoint.key, method: "DELETE", bindings: lostHandOffs });
  await cron();
  expect(await keysOf(endpoint)).toEqual([]);
  expect(await wakeAt(endpoint)).toBe(null);
});

it("empties the hub of an idle endpoint too", async () => {
  const { endpoint } = await withDestination();
  await endpoint.ask("DELETE", "", undefined, { bindings: lostHandOffs });
  await cron();
  expect(await keysOf(endpoint)).toEqual([]);
});

it("finds nothing in a hub that was called just after its endpoint's deletion", async () => {
  const endpoint = await newEndpoint();
  await endpoint.api("", { key: endpoint.key, method: "DELETE" });
  const hub = endpoint.hub();
  await hub.countRefusals(429, 1);
  await hub.forgetShapes(endpoint.id, 0);
  await hub.watch("account", endpoint.id);
  await hub.takeReplay();
  await hub.writeChunk("late", 0, new Uint8Array(1));
  await hub.dropBody("late");
  expect(await keysOf(endpoint)).toEqual([]);
  const ownTables = "SELECT name FROM sqlite_master WHERE name IN ('bodies', 'chunks')";
  expect(await runInDurableObject(hub, (_, { storage }) => [...storage.sql.exec(ownTables)])).toEqual([]);
});

it("leaves alone an endpoint whose only socket publishes", async () => {
  const endpoint = await newEndpoint();
  await connect(endpoint, "ingest", { key: endpoint.key });
  await endpoint.send("{}");
  await cron();
  expect(await wakeAt(endpoint)).toBeGreaterThan(Date.now() + DAY_MS);
});

it("is asked for again after a passing failure, which drizzle wraps in an error of its own", async () => {
  const endpoint = await newEndpoint();
  const lost = { bind: () => ({ run: () => Promise.reject(new Error("D1_ERROR: Network connection lost.")) }) };
  const prepare = vi.fn((query) => env.DB.prepare(query)).mockReturnValueOnce(lost);
  await askForSweep({ ...env, DB: { prepare } }, endpoint.id);
  expect(await wakeAt(endpoint)).not.toBe(null);
});
