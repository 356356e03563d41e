import { expect, it } from "vitest";
import { noise, range, refusal } from "../support/client.ts";
import { deliveringEndpoint, eventually, times, withDestination } from "../support/delivery.ts";

const waitOf = ({ attempts, next_attempt_at }) => Date.parse(next_attempt_at) - Date.parse(attempts.at(-1).at);

it("follow the delays under one id, record each attempt, and end in dead", async () => {
  const answers = [
    () => new Response("elsewhere", { status: 302, headers: { location: "/other" } }),
    () => Promise.reject(new Error("refused")),
    (signal) => scheduler.wait(60_000, { signal }),
    () => 500,
  ];
  const settings = { retry_delays_seconds: [0, 0.05, 0], timeout_seconds: 0.1 };
  const { endpoint, destination, target } = await withDestination(settings, (_, signal) => answers.shift()(signal));
  await endpoint.send("{}");
  const [delivery] = await destination.reach("dead");
  expect(delivery.attempts).toMatchObject([
    { status: 302, error: null, body: "elsewhere" },
    { status: null, error: expect.stringContaining("cannot be reached") },
    { status: null, error: "The target gave no answer in 0.1 s." },
    { status: 500, error: null },
  ]);
  expect(target.sent.map(({ headers }) => headers["hookdiff-delivery-id"])).toEqual(times(4, delivery.id));
  expect(target.sent[2].at - target.sent[1].at).toBeGreaterThanOrEqual(50);
});

it("wait for the first delay, or for as long as Retry-After asks, and come at once by hand", async () => {
  const { endpoint, destination, target } = await withDestination({}, () => 503);
  await endpoint.send("{}");
  const [first] = await destination.reach("retrying");
  expect(waitOf(first)).toBeGreaterThanOrEqual(30_000);
  expect(waitOf(first)).toBeLessThan(120_000);
  target.answer = () => new Response(null, { status: 429, headers: { "retry-after": "7200" } });
  const retried = await (await endpoint.ask("POST", `deliveries/${first.id}/retry/`)).json();
  expect(retried).toMatchObject({ id: first.id, status: "queued", next_attempt_at: null });
  const [second] = await destination.reach("retrying");
  expect(waitOf(second)).toBeGreaterThanOrEqual(7_200_000);
  expect(second.attempts.map(({ by_hand }) => by_hand)).toEqual([false, true]);
  await refusal(endpoint.ask("POST", `deliveries/${crypto.randomUUID()}/retry/`), 404, "delivery_not_found");
});

it("can be asked for in bulk: by id, by destination, or all", async () => {
  const endpoint = await deliveringEndpoint();
  const [one, other] = [await endpoint.add({ transform: "$error()" }), await endpoint.add({ transform: "$error()" })];
  await endpoint.sendMany(2);
  const [{ id }] = await one.reach("dead", "dead");
  await other.reach("dead", "dead");
  for (const destination of [one, other]) await destination.change({ transform: null });
  const retry = async (which) => (await (await endpoint.ask("POST", "deliveries/retry/", which)).json()).retried;

  expect([await retry({ ids: [] }), await retry({ ids: [id], destination_id: other.id })]).toEqual([0, 0]);
  expect(await retry({ ids: [id.toUpperCase()] })).toBe(1);
  await one.reach("delivered", "dead");
  expect(await retry({ destination_id: one.id })).toBe(1);
  expect(await retry()).toBe(2);
  for (const destination of [one, other]) await destination.reach("delivered", "delivered");
  await refusal(endpoint.ask("POST", "deliveries/retry/", { destination_id: id }), 404, "destination_not_found");
  expect(await (await (await deliveringEndpoint()).ask("POST", "deliveries/retry/")).json()).toEqual({ retried: 0 });
});

it("keep strict order for an ordered destination, even by hand, until the first is dead", async () => {
  const settings = { ordered: true, retry_delays_seconds: [3600] };
  const { endpoint, destination, target } = await withDestination(settings, ({ body }) =>
    body.includes("1") ? 500 : 200,
  );
  await endpoint.sendMany(3);
  const [first, , third] = await destination.reach("retrying", "queued", "queued");
  await endpoint.ask("POST", `deliveries/${third.id}/retry/`);
  await destination.change({ retry_delays_seconds: [0] });
  await endpoint.ask("POST", `deliveries/${first.id}/retry/`);
  await destination.reach("dead", "delivered", "delivered");
  expect(target.bodies().map((body) => JSON.parse(body).n)).toEqual([1, 1, 1, 2, 3]);
});

it("wait while the destination is paused, even by hand", async () => {
  const { endpoint, destination, target } = await withDestination({ paused: true });
  await endpoint.sendMany(25);
  const [first] = await destination.reach(times(25, "queued"));
  await endpoint.ask("POST", `deliveries/${first.id}/retry/`);
  expect(await endpoint.hub().catchUp(endpoint.id, 25)).toBe(Date.parse(endpoint.created_at) + 30 * 86_400_000);
  expect(target.sent).toEqual([]);
  await destination.change({ paused: false });
  await destination.reach(times(25, "delivered"));
  expect(target.sent).toHaveLength(25);
});

it("of destinations that hang go five at a time, and hold up no other", async () => {
  const endpoint = await deliveringEndpoint();
  const hanging = [];
  for (const _ of range(1, 7)) hanging.push(await endpoint.add());
  for (const { target } of hanging) target.holds = () => true;
  const healthy = await endpoint.add();
  await endpoint.sendMany(6);
  await healthy.reach(times(6, "delivered"));
  for (const destination of hanging) {
    const [{ id }] = await destination.reach(times(5, "sending"), "queued");
    expect((await (await endpoint.ask("POST", `deliveries/${id}/retry/`)).json()).status).toBe("sending");
  }
  for (const { target } of hanging) target.holds = () => false;
  for (const destination of hanging) await destination.reach(times(6, "delivered"));
});

it("of large bodies go one at a time", async () => {
  const { endpoint, destination, target } = await withDestination({ paused: true });
  target.holds = () => true;
  for (const _ of [1, 2]) await endpoint.send(noise(300_000));
  await destination.change({ paused: false });
  await destination.reach("sending", "queued");
  await eventually(() => target.sent.length).toBe(1);
  target.holds = () => false;
  await destination.reach("delivered", "delivered");
});
