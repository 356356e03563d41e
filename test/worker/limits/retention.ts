import { runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { takeAllowance } from "../../../worker/limits/allowance.ts";
import { sweep } from "../../../worker/sweep/sweep.ts";
import { DAY, HOUR, MINUTE, START, skip, stopClock } from "../support/alerts.ts";
import { fill, MIB, newEndpoint, noise, range, refusal } from "../support/client.ts";
import { deliveringEndpoint, eventually, newTarget } from "../support/delivery.ts";
import { lostHandOffs } from "../support/faults.ts";
import { configure, importInto, patch, publish, seqsOf } from "../support/limits.ts";
import { connect } from "../support/socket.ts";

const cron = () => sweep(env, Date.now());
const inHub = (endpoint, action) => runInDurableObject(endpoint.hub(), (_, { storage }) => action(storage));
const wakeAt = ({ id }) => env.DB.prepare("SELECT wake_at FROM endpoints WHERE id = ?").bind(id).first("wake_at");

async function expectTrueTotals(endpoint) {
  const query =
    "SELECT count(*) AS request_count, total(stored_bytes) AS stored_bytes FROM requests WHERE endpoint_id = ?";
  expect(await endpoint.read()).toMatchObject(await env.DB.prepare(query).bind(endpoint.id).first());
}

async function capBytes(endpoint, stored_bytes) {
  await configure(endpoint.hub(), ({ ceilings }) => Object.assign(ceilings, { stored_bytes }));
  return { bindings: { MAX_STORED_BYTES: String(stored_bytes) } };
}

function spyOnQueries() {
  const prepare = vi.spyOn(Object.getPrototypeOf(env.DB), "prepare");
  onTestFinished(() => prepare.mockRestore());
  return (pattern) => prepare.mock.calls.filter(([query]) => pattern.test(query)).length;
}

beforeEach(() => env.DB.exec("UPDATE endpoints SET wake_at = NULL"));

describe("with the clock stopped", () => {
  stopClock();

  async function settle(endpoint) {
    skip(1000);
    await runDurableObjectAlarm(endpoint.hub());
  }

  it("removes the oldest of a burst together, after their senders have gone, large bodies too", async () => {
    const endpoint = await newEndpoint({ max_requests: 3 });
    const socket = await connect(endpoint);
    await endpoint.send(noise(MIB));
    await endpoint.sendMany(7);
    await runDurableObjectAlarm(endpoint.hub());
    expect(await seqsOf(endpoint)).toHaveLength(8);
    await settle(endpoint);
    expect(await socket.seen(9)).toEqual([...range(1, 8), "requests.cleared 5"]);
    expect(await inHub(endpoint, ({ sql }) => sql.exec("SELECT 1 FROM chunks").toArray())).toEqual([]);
    await publish(endpoint);
    await settle(endpoint);
    expect(await seqsOf(endpoint)).toEqual([7, 8, 9]);
    await importInto(endpoint, "a");
    await settle(endpoint);
    expect(await seqsOf(endpoint)).toEqual([8, 9, 10]);
    await expectTrueTotals(endpoint);
  });

  it("applies a lower cap at once, a slice at a time", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("text");
    await fill(endpoint, 2100);
    await patch(endpoint, { max_requests: 2 });
    expect(await seqsOf(endpoint)).toHaveLength(1100);
    await cron();
    await settle(endpoint);
    expect(await seqsOf(endpoint)).toEqual([2099, 2100]);
    await expectTrueTotals(endpoint);
  });

  it("makes up for lost hand-offs in the sweep, and counts what it removes", async () => {
    const endpoint = await newEndpoint({ max_requests: 1 });
    await endpoint.sendMany(3, { bindings: lostHandOffs });
    await cron();
    expect([await seqsOf(endpoint), (await endpoint.read("stats/")).totals.requests]).toEqual([[3], 3]);
  });

  it("removes by age, from when a request was stored, and reads none before one is due", async () => {
    const endpoint = await newEndpoint({ retention_days: 2 });
    await endpoint.send("text");
    await fill(endpoint, 30);
    skip(MINUTE);
    await importInto(endpoint, "years-old");
    await cron();
    expect(await wakeAt(endpoint)).toBe(START + 2 * DAY);
    const count = spyOnQueries();
    skip(2 * DAY - MINUTE - 1);
    await cron();
    expect(count(/from "?requests/i)).toBe(0);
    skip(1);
    await cron();
    expect([await seqsOf(endpoint), await wakeAt(endpoint)]).toEqual([[31], Date.now() + HOUR]);
    skip(HOUR);
    await cron();
    expect([await seqsOf(endpoint), await wakeAt(endpoint)]).toEqual([[], null]);
  });

  it("goes by the age of the oldest request, and by a new setting, in an endpoint that is idle", async () => {
    const endpoint = await newEndpoint();
    skip(40 * DAY);
    await endpoint.sendMany(1);
    await cron();
    expect(await wakeAt(endpoint)).toBe(START + 70 * DAY);
    await patch(endpoint, { retention_days: 1 });
    await cron();
    expect([await seqsOf(endpoint), await wakeAt(endpoint)]).toEqual([[1], START + 41 * DAY]);
  });

  it("holds an endpoint to its bytes, and refuses what could never fit or comes faster than it trims", async () => {
    const endpoint = await newEndpoint();
    const capped = await capBytes(endpoint, 3.5 * MIB);
    await refusal(endpoint.send(noise(4 * MIB), capped), 413, "body_too_large");
    for (const _ of range(1, 7)) expect((await endpoint.send(noise(MIB), capped)).status).toBe(200);
    const full = [endpoint.send("{}", capped), endpoint.send(noise(MIB), capped), publish(endpoint, {}, capped)];
    for (const response of await Promise.all([...full, importInto(endpoint, "a", "", capped)])) {
      expect(response.headers.get("retry-after")).toBe("60");
      await refusal(response, 503, "endpoint_full");
    }
    await settle(endpoint);
    expect((await endpoint.send("{}", capped)).status).toBe(200);
    expect(await seqsOf(endpoint)).toEqual([5, 6, 7, 8]);
    await expectTrueTotals(endpoint);
  });

  it("counts a reply among the bytes, once", async () => {
    const endpoint = await newEndpoint();
    await endpoint.sendMany(2);
    const bytes = async () => (await endpoint.read()).stored_bytes;
    async function reply(body) {
      const json = { target: "", status: 200, error: null, duration_ms: 1, headers: {}, body, body_truncated: false };
      await endpoint.api("requests/1/reply/", { method: "PUT", json });
      return bytes();
    }
    const [before, long, short] = [await bytes(), await reply("é".repeat(1000)), await reply("")];
    expect([long - short, short > before]).toEqual([2000, true]);
    await endpoint.api("requests/1/", { method: "DELETE" });
    expect(await bytes()).toBe(before / 2);
  });

  it("costs the same rows, in the capture and in the trim, with 100 stored as with 100,000", async () => {
    const batch = vi.spyOn(Object.getPrototypeOf(env.DB), "batch");
    onTestFinished(() => batch.mockRestore());
    async function rowsOf(action) {
      batch.mockClear();
      await action();
      const metas = batch.mock.settledResults.flatMap(({ value }) => value).map(({ meta }) => meta);
      return ["rows_read", "rows_written"].map((name) => metas.reduce((sum, meta) => sum + meta[name], 0));
    }
    async function costAt(max_requests) {
      const endpoint = await newEndpoint({ max_requests });
      await endpoint.send("text");
      await fill(endpoint, max_requests);
      const capture = await rowsOf(() => endpoint.send("{}", { bindings: lostHandOffs }));
      const trim = await rowsOf(() => endpoint.hub().enforceRetention(endpoint.id));
      expect((await endpoint.read()).request_count).toBe(max_requests);
      return { capture, trim };
    }
    const few = await costAt(100);
    expect(few.capture).toEqual([7, 5]);
    expect(await costAt(100_000)).toEqual(few);
  });

  it("prunes the claims and allowances that have run out", async () => {
    const endpoint = await newEndpoint();
    const counts = "SELECT (SELECT count(*) FROM claims WHERE endpoint_id = ?), (SELECT count(*) FROM allowances)";
    await env.DB.exec("DELETE FROM allowances");
    await publish(endpoint, { idempotency_key: "a" });
    await takeAllowance(env, { name: "a", limit: 1, windowSeconds: 60 }, "b");
    for (const [ms, left] of [
      [0, [1, 1]],
      [MINUTE, [1, 0]],
      [7 * DAY, [0, 0]],
    ]) {
      skip(ms);
      await cron();
      expect(await env.DB.prepare(counts).bind(endpoint.id).raw()).toEqual([left]);
    }
  });
});

it("spares a request until it is delivered, removes those after it, and keeps the newest as well", async () => {
  const endpoint = await deliveringEndpoint({ max_requests: 2 });
  const destination = await endpoint.add({ filter: { n: 1 }, paused: true });
  const socket = await connect(endpoint);
  await endpoint.sendMany(5);
  await eventually(() => seqsOf(endpoint)).toEqual([1, 4, 5]);
  await endpoint.send("{}");
  await eventually(() => seqsOf(endpoint)).toEqual([1, 5, 6]);
  await cron();
  expect((await wakeAt(endpoint)) - Date.now()).toBeLessThanOrEqual(5 * MINUTE);

  await destination.change({ paused: false });
  await destination.reach("delivered");
  await sweep(env, Date.now() + 5 * MINUTE);
  expect([await seqsOf(endpoint), destination.target.bodies()]).toEqual([[5, 6], ['{"n":1}']]);
  await socket.seen();
  const news = socket.messages().filter(({ type }) => type.startsWith("requests."));
  expect([news.flatMap(({ seqs = [] }) => seqs), news.at(-1)]).toEqual([
    [2, 3, 4],
    { type: "requests.cleared", through_seq: 1 },
  ]);
  await expectTrueTotals(endpoint);
});

it("spares the requests that have not been given their deliveries yet", async () => {
  const endpoint = await deliveringEndpoint();
  await endpoint.add({ paused: true }, newTarget());
  await endpoint.send("text", { bindings: lostHandOffs });
  await fill(endpoint, 350);
  await patch(endpoint, { max_requests: 1 });
  await eventually(async () => (await endpoint.read("destinations/"))[0].deliveries.queued).toBe(350);
  await cron();
  expect(await seqsOf(endpoint)).toHaveLength(350);
});
