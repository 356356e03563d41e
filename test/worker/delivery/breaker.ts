import { runInDurableObject } from "cloudflare:test";
import { expect, it } from "vitest";
import { eventually, newTarget, times, withDestination } from "../support/delivery.ts";

const stateOf = (destination) => async () => (await destination.read()).breaker.state;

/** Seven deliveries to a failing target, whose breaker has opened and will not probe by itself during the test. */
async function opened(settings) {
  const made = await withDestination({ retry_delays_seconds: [3600, 3600], ...settings }, () => 500);
  await made.endpoint.sendMany(7);
  await eventually(stateOf(made.destination)).toBe("open");
  return made;
}

async function bringProbeForward({ endpoint, destination }) {
  await runInDurableObject(endpoint.hub(), (_, { storage }) => {
    storage.sql.exec("UPDATE destinations SET json = json_set(json, '$.breaker.open.probeAt', ?)", Date.now());
  });
  await endpoint.hub().catchUp(endpoint.id, 7);
  return destination;
}

it("opens after five failures, probes with one delivery, backs off, and closes on a success", async () => {
  const made = await opened();
  const { endpoint, destination, target } = made;
  await destination.reach(times(5, "retrying"), "queued", "queued");
  const { breaker } = await destination.read();
  expect([breaker.failures, target.sent.length]).toEqual([5, 5]);
  expect(Date.parse(breaker.probe_at) - target.sent[4].at).toBeGreaterThanOrEqual(60_000);
  await eventually(() => endpoint.read("incidents/")).toMatchObject([{ destination_id: destination.id }]);

  target.holds = () => true;
  await bringProbeForward(made);
  await destination.reach(times(5, "retrying"), "sending", "queued");
  expect(await stateOf(destination)()).toBe("probing");
  target.holds = () => false;
  await destination.reach(times(6, "retrying"), "queued");
  expect(Date.parse((await destination.read()).breaker.probe_at) - target.sent[5].at).toBeGreaterThanOrEqual(120_000);

  target.answer = () => 200;
  await bringProbeForward(made);
  await destination.reach(times(6, "retrying"), "delivered");
  expect((await destination.read()).breaker).toEqual({ state: "closed", failures: 0, probe_at: null });
});

it("lets a retry by hand through, whose failure leaves it as it was and whose success closes it", async () => {
  const { endpoint, destination, target } = await opened();
  const { breaker } = await destination.read();
  const last = (await destination.own())[6];
  await endpoint.ask("POST", `deliveries/${last.id}/retry/`);
  await destination.reach(times(5, "retrying"), "queued", "retrying");
  expect((await destination.read()).breaker).toEqual({ ...breaker, failures: 6 });
  target.answer = () => 200;
  await endpoint.ask("POST", `deliveries/${last.id}/retry/`);
  await destination.reach(times(5, "retrying"), "delivered", "delivered");
});

it("probes at once after a pause, and closes when the URL changes", async () => {
  const { destination, target } = await opened();
  await destination.change({ paused: true });
  await destination.change({ name: "Still paused" });
  await destination.change({ paused: false });
  await destination.reach(times(6, "retrying"), "queued");
  expect((await destination.change({ url: newTarget().url })).breaker.state).toBe("closed");
  await destination.reach(times(6, "retrying"), "delivered");
  expect(target.sent).toHaveLength(6);
});

it("does not count the old URL's failures against the new one", async () => {
  const { endpoint, destination, target } = await withDestination({}, () => 500);
  target.holds = () => true;
  await endpoint.sendMany(5);
  await eventually(() => target.sent.length).toBe(5);
  await destination.change({ url: newTarget().url });
  target.holds = () => false;
  await destination.reach(times(5, "retrying"));
  expect((await destination.read()).breaker.failures).toBe(0);
});

it("ends a long queue to a dead target without trying each, and a bulk retry gets through it in order", async () => {
  const settings = { retry_delays_seconds: [0.1, 0.1], paused: true, ordered: true };
  const { endpoint, destination, target } = await withDestination(settings, () => 500);
  await endpoint.sendMany(30);
  await destination.change({ paused: false });
  const dead = await destination.reach(times(30, "dead"));
  expect(dead[0].attempts.map(({ status }) => status)).toEqual([500, 500, 500]);
  expect(dead[29].attempts).toMatchObject([{ error: expect.stringContaining("behind the open breaker") }]);
  expect(target.sent.length).toBeLessThan(30);

  target.answer = () => 200;
  target.sent.length = 0;
  expect(await (await endpoint.ask("POST", "deliveries/retry/")).json()).toEqual({ retried: 30 });
  await destination.reach(times(30, "delivered"));
  expect(target.bodies()).toEqual(dead.map(({ request_seq }) => `{"n":${request_seq}}`));
});
