import { runInDurableObject } from "cloudflare:test";
import { expect, it } from "vitest";
import { DAY_MS } from "../../../worker/time.ts";
import { refusal } from "../support/client.ts";
import { eventually, times, withDestination } from "../support/delivery.ts";
import { lostHandOffs } from "../support/faults.ts";

const DELETED = "The request was deleted before it was delivered.";

const sql = (endpoint, query, ...values) =>
  runInDurableObject(endpoint.hub(), (_, { storage }) => storage.sql.exec(query, ...values).toArray());

/** Copies the first delivery until the last has this seq. */
const copy = (endpoint, last) =>
  sql(
    endpoint,
    `WITH RECURSIVE n(i) AS (SELECT max(seq) + 1 FROM deliveries UNION ALL SELECT i + 1 FROM n WHERE i < ?)
    INSERT INTO deliveries (seq, id, destination_id, request_id, request_seq, is_large, created_at, queued_at, status, finished_at, attempts)
    SELECT i, substr(id, 1, 24) || printf('%012d', i), destination_id, request_id, 1, 0, created_at, 0, status, finished_at + i, attempts
    FROM n, deliveries WHERE seq = 1`,
    last,
  );

it("is listed newest first in pages, by status, destination and request", async () => {
  const { endpoint, destination } = await withDestination({ retry_delays_seconds: [] }, ({ body }) =>
    body.includes("2") ? 500 : 200,
  );
  await endpoint.add({ paused: true });
  await endpoint.sendMany(3);
  await destination.reach("delivered", "dead", "delivered");
  async function list(query) {
    const response = await endpoint.ask("GET", `deliveries/?${query}`);
    const seqs = (await response.json()).map(({ seq }) => seq);
    return [seqs, response.headers.get("x-total-count"), /before=\d+/.exec(response.headers.get("link"))?.[0]];
  }
  expect(await list("limit=4")).toEqual([[6, 5, 4, 3], "6", "before=3"]);
  expect(await list("limit=2&before=3")).toEqual([[2, 1], "6", undefined]);
  expect(await list("status=delivered&limit=1")).toEqual([[5], "2", "before=5"]);
  expect(await list("request_seq=2")).toEqual([[4, 3], "2", undefined]);
  expect((await destination.read()).deliveries).toEqual({ queued: 0, sending: 0, retrying: 0, delivered: 2, dead: 1 });
  expect((await endpoint.read("stats/")).deliveries).toMatchObject({ queued: 3, delivered: 2, dead: 1 });
  await refusal(endpoint.ask("GET", "deliveries/?status=lost"), 400, "invalid_query");
  await endpoint.ask("DELETE", destination.path);
  expect(await list("")).toEqual([[6, 4, 2], "3", undefined]);
});

it("holds a delivery's latest 100 attempts, lists ten, and ends a heavy page early", async () => {
  const { endpoint, destination } = await withDestination();
  await endpoint.send("{}");
  const [{ id, attempts }] = await destination.reach("delivered");
  const hundred = JSON.stringify(times(100, { ...attempts[0], body: "x".repeat(1000) }));
  await sql(endpoint, "UPDATE deliveries SET attempts = ?, attempt_count = 100", hundred);
  await endpoint.ask("POST", `deliveries/${id}/retry/`);
  expect((await destination.reach("delivered"))[0].attempts).toHaveLength(10);
  const whole = await endpoint.read(`deliveries/${id}/`);
  expect([whole.attempt_count, whole.attempts.length, whole.attempts[99].by_hand]).toEqual([101, 100, true]);

  await copy(endpoint, 50);
  const response = await endpoint.ask("GET", "deliveries/");
  const page = await response.json();
  expect(page.length).toBeLessThan(50);
  expect(response.headers.get("link")).toContain(`before=${page.at(-1).seq}>`);
});

it("ends a deleted request's deliveries, forgets their replies, and lets the next in order go", async () => {
  const echo = ({ body }) => new Response(body, { status: body.includes("2") ? 500 : 200 });
  const { endpoint, destination } = await withDestination({ ordered: true }, echo);
  await endpoint.sendMany(3);
  await destination.reach("delivered", "retrying", "queued");
  await endpoint.ask("DELETE", "requests/2/");
  const [first, second] = await destination.reach("delivered", "dead", "delivered");
  expect(second.attempts).toMatchObject([
    { status: 500, body: "" },
    { status: null, error: DELETED },
  ]);
  expect(first.attempts[0].body).toBe('{"n":1}');
  await refusal(endpoint.ask("POST", `deliveries/${second.id}/retry/`), 409, "request_deleted");
  expect(await (await endpoint.ask("POST", "deliveries/retry/")).json()).toEqual({ retried: 0 });
  await endpoint.ask("DELETE", "requests/");
  expect((await destination.own()).flatMap(({ attempts }) => attempts.map(({ body }) => body))).toEqual(times(4, ""));
});

it("does the same for a request deleted during its attempt, or without the hub's hearing of it", async () => {
  const echo = ({ body }) => new Response(body, { status: body.includes("2") ? 500 : 200 });
  const { endpoint, destination, target } = await withDestination({}, echo);
  target.holds = () => true;
  await endpoint.sendMany(2);
  await eventually(() => target.sent.length).toBe(2);
  await endpoint.ask("DELETE", "requests/");
  await destination.change({ paused: true });
  await endpoint.send("{}");
  await endpoint.ask("DELETE", "requests/3/", undefined, { bindings: lostHandOffs });
  target.holds = () => false;
  await destination.change({ paused: false });
  const deliveries = await destination.reach("delivered", "dead", "dead");
  expect(deliveries.flatMap(({ attempts }) => attempts.map(({ error, body }) => error ?? body))).toEqual([
    "",
    DELETED,
    DELETED,
  ]);
  expect((await destination.read()).breaker.failures).toBe(0);
});

it("is pruned by age and by count, and never of what is pending", async () => {
  const { endpoint, destination } = await withDestination({ retry_delays_seconds: [] }, ({ body }) =>
    body.includes("2") ? 500 : 200,
  );
  await endpoint.sendMany(2);
  await destination.reach("delivered", "dead");
  await destination.change({ paused: true });
  await copy(endpoint, 10_999);
  await endpoint.send("{}");
  const counts = async () => (await destination.read()).deliveries;
  expect(await counts()).toMatchObject({ delivered: 10_000, dead: 1, queued: 1 });
  expect(await sql(endpoint, "SELECT seq FROM deliveries ORDER BY seq LIMIT 2")).toEqual([{ seq: 2 }, { seq: 1000 }]);

  async function age(days) {
    await sql(
      endpoint,
      "UPDATE deliveries SET finished_at = finished_at - ?1, created_at = created_at - ?1",
      days * DAY_MS,
    );
    await endpoint.hub().catchUp(endpoint.id, 3);
    return counts();
  }
  expect(await age(6)).toMatchObject({ delivered: 10_000, dead: 1, queued: 1 });
  expect(await age(2)).toMatchObject({ delivered: 0, dead: 1, queued: 1 });
  expect(await age(23)).toMatchObject({ delivered: 0, dead: 0, queued: 1 });
});
