import { createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { migrate } from "../../cli/serve/migrate.ts";
import { noticeSchema } from "../../core/wire/alert.ts";
import { ROOT } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { testServer } from "../support/server.ts";

const WORKER = join(ROOT, "dist/worker");
const MINUTE = 60_000;

const eventually = (read) => expect.poll(read, { interval: 10, timeout: 30_000 });

async function startWorker(bindings) {
  const manifest = JSON.parse(readFileSync(join(WORKER, "manifest.json"), "utf8"));
  const contents = readFileSync(join(import.meta.dirname, "alerts-clock.js"), "utf8");
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      cf: false,
      logRequests: false,
      compatibilityDate: manifest.compatibilityDate,
      modulesRoot: WORKER,
      modules: [
        { type: "ESModule", path: join(WORKER, "clock.js"), contents },
        { type: "ESModule", path: join(WORKER, "index.js") },
      ],
      bindings: { ...manifest.vars, DEPLOYMENT_KEY: "a deployment key for the tests alone", ...bindings },
      d1Databases: ["DB"],
      durableObjects: Object.fromEntries(
        manifest.durableObjects.map(({ name, class_name }) => [name, { className: class_name, useSQLite: true }]),
      ),
    }),
  );
  await migrate(await miniflare.getD1Database("DB"), join(ROOT, "dist/migrations"));
  return { url: (await miniflare.ready).origin, stop: () => miniflare.dispose() };
}

async function endpointOn(server) {
  const post = (url, body, headers) => fetch(url, { method: "POST", body: JSON.stringify(body), headers });
  const { id, slug, key, url } = await (await post(`${server.url}/api/endpoints/`, { name: "Orders" })).json();
  const [api, headers] = [`${server.url}/api/endpoints/${slug}/`, { authorization: `Bearer ${key}` }];
  const read = async (path) => (await fetch(api + path, { headers })).json();
  return {
    slug,
    read,
    async post(path, body) {
      const response = await post(api + path, body, headers);
      expect(response.ok).toBe(true);
      return response.json();
    },
    async send(...bodies) {
      for (const body of bodies) expect((await post(url, body)).status).toBe(200);
    },
    /** Waits first for a notice that is under way, which would otherwise seem lost. */
    async skip(minutes) {
      const [rule] = await read("alerts/");
      const triedAt = async () => Date.parse((await read("channels/"))[0].last_result?.at);
      if (rule?.notified_at) await eventually(triedAt).toBeGreaterThanOrEqual(Date.parse(rule.notified_at));
      return (await post(`${server.url}/skip`, { id, ms: minutes * MINUTE })).json();
    },
  };
}

const local = await startWorker({ MODE: "local" });
afterAll(() => local.stop());

/** An endpoint with a destination that answers as each request's body says, and is never retried. */
async function delivering() {
  const endpoint = await endpointOn(local);
  const app = await startReceiver((reply) => {
    const { status = 200, ms = 0 } = JSON.parse(app.received.at(-1).body);
    setTimeout(() => reply.writeHead(app.isMended ? 200 : status).end(), ms);
  });
  let sent = 0;
  return {
    ...endpoint,
    app,
    async deliver(...bodies) {
      if (sent === 0) await endpoint.post("destinations/", { url: app.url, ordered: true, retry_delays_seconds: [] });
      await endpoint.send(...bodies);
      sent += bodies.length;
      const ended = async () => (await endpoint.read("stats/")).deliveries;
      await eventually(() => ended().then(({ delivered, dead }) => delivered + dead)).toBe(sent);
    },
  };
}

const times = (count, body = {}) => Array(count).fill(body);
const [FAILS, SLOW] = [{ status: 500 }, { ms: 200 }];

async function retryDead(endpoint) {
  endpoint.app.isMended = true;
  const [{ id }] = await endpoint.read("deliveries/?status=dead");
  await endpoint.post(`deliveries/${id}/retry/`);
  await eventually(async () => (await endpoint.read("stats/")).deliveries.delivered).toBe(1);
}

// `harm` makes the rule fire within `onset` minutes and for fifteen more. After `mend`, it resolves within `minutes`.
test.each([
  {
    rule: { type: "failure_rate", threshold: 50, window_minutes: 30 },
    harm: (endpoint) => endpoint.deliver(FAILS, FAILS, {}, FAILS, {}),
    says: "Failure rate is firing on Orders. 3 of 5 attempts failed in the last 30 minutes.",
    mend: (endpoint) => endpoint.deliver({}, {}),
  },
  {
    rule: { type: "p95_latency", threshold: 190, window_minutes: 30 },
    harm: (endpoint) => endpoint.deliver(...times(4), SLOW),
    says: /^Slow replies is firing on Orders\. The p95 latency was \d+ ms/,
    minutes: 20,
  },
  {
    rule: { type: "volume_drop", window_minutes: 15 },
    harm: (endpoint) => endpoint.send(...times(48)),
    onset: 61,
    says: /^Drop in volume is firing on Orders\. 0 requests came in the last 15 minutes, against a usual 1\d\.$/,
    mend: (endpoint) => endpoint.send(...times(12)),
  },
  {
    rule: { type: "dead_letters" },
    harm: (endpoint) => endpoint.deliver(FAILS),
    says: "Dead letters is firing on Orders. 1 delivery is dead.",
    mend: retryDead,
  },
  {
    rule: { type: "incident_opened" },
    harm: (endpoint) => endpoint.deliver(FAILS),
    says: /1 incident is open\. The latest: Deliveries to 127\.0\.0\.1:\d+ were given up\.$/,
    minutes: 20,
  },
  {
    rule: { type: "shape_drift", window_minutes: 30 },
    harm: (endpoint) => endpoint.send({ id: 1 }, { id: "1" }),
    says: "Shape drift is firing on Orders. 1 request drifted in the last 30 minutes.",
    minutes: 20,
  },
])("$rule.type fires, cools down, reminds and resolves", async ({ rule, harm, onset = 5, says, mend, minutes = 5 }) => {
  const [endpoint, receiver] = [await delivering(), await startReceiver()];
  const { secret } = await endpoint.post("channels/", { type: "webhook", url: receiver.url });
  expect((await endpoint.post("alerts/", { ...rule, cooldown_minutes: 15 })).state).toBe("ok");
  const notices = () => receiver.received.map(({ body }) => noticeSchema.parse(JSON.parse(body)));
  const current = async () => (await endpoint.read("alerts/"))[0];
  async function after(wait) {
    const now = await endpoint.skip(wait);
    await eventually(async () => Date.parse((await current()).evaluated_at)).toBeGreaterThan(now - MINUTE);
    return current();
  }

  await harm(endpoint);
  const { notified_at } = await after(onset);
  await eventually(notices).toMatchObject([{ type: "alert.fired", reminder: false, alert: rule }]);
  expect(notices()[0].text).toMatch(says);

  expect(await after(5)).toMatchObject({ state: "firing", notified_at });
  await after(10);
  await eventually(() => notices().map(({ reminder }) => reminder)).toEqual([false, true]);

  await mend?.(endpoint);
  expect((await after(minutes)).state).toBe("ok");
  await eventually(() => notices().map(({ type }) => type)).toEqual(["alert.fired", "alert.fired", "alert.resolved"]);
  for (const { headers, body } of receiver.received) {
    const [, time, signature] = /^t=(\d+),v1=(\w+)$/.exec(headers["hookdiff-signature"]);
    expect(signature).toBe(createHmac("sha256", secret).update(`${time}.`).update(body).digest("hex"));
  }
});

test("five real failures in a row open an incident for the breaker", async () => {
  const endpoint = await delivering();
  await endpoint.deliver(...times(5, FAILS));
  expect(await endpoint.read("incidents/")).toMatchObject([
    { kind: "breaker_open", count: 1 },
    { kind: "retries_exhausted", count: 5 },
  ]);
  expect((await endpoint.read("stats/")).totals).toMatchObject({ requests: 5, attempts_failed: 5 });
});

test("notices to the endpoint itself are no volume that could resolve a rule", async () => {
  const endpoint = await endpointOn(local);
  await endpoint.post("channels/", { type: "webhook", url: `${local.url}/hooks/${endpoint.slug}/` });
  const types = async () => (await endpoint.read("requests/?order=oldest&after=48")).map(({ body }) => body.type);
  await endpoint.send(...times(48));
  await endpoint.skip(61);
  await endpoint.post("alerts/", { type: "volume_drop", threshold: 100, window_minutes: 15, cooldown_minutes: 0 });
  await eventually(types).toEqual(["alert.fired"]);
  await endpoint.skip(5);
  await eventually(types).toEqual(["alert.fired", "alert.fired"]);
});

test("a hosted server sends e-mail to Resend's API, and tries again under the same key", async () => {
  const resend = await startReceiver((reply) => reply.writeHead(resend.received.length > 1 ? 200 : 429).end("{}"));
  const hosted = await startWorker({
    ANONYMOUS_SENDING: "true",
    RESEND_API_KEY: "re_1",
    EMAIL_FROM: "a@example.com",
    RESEND_BASE_URL: resend.url,
  });
  onTestFinished(() => hosted.stop());
  const endpoint = await endpointOn(hosted);
  const result = async () => (await endpoint.read("channels/"))[0].last_result?.message;
  await endpoint.post("channels/", { type: "email", to: "ops@example.com" });
  await endpoint.send({ id: 1 }, { id: "1" });
  await endpoint.read("stats/");
  await endpoint.post("alerts/", { type: "shape_drift" });
  await eventually(result).toBe("Resend answered 429. It will be tried again.");
  await endpoint.skip(1);
  await eventually(result).toBe("Resend accepted the e-mail.");

  const [first, second] = resend.received;
  expect(second).toEqual(first);
  expect([first.url, first.headers.authorization]).toEqual(["/emails", "Bearer re_1"]);
  expect(first.headers["idempotency-key"]).toMatch(/^[\da-f-]{36}$/);
  expect(JSON.parse(first.body)).toEqual({
    from: "a@example.com",
    to: ["ops@example.com"],
    subject: "[hookdiff] Shape drift is firing on Orders",
    text: expect.stringContaining(`${hosted.url}/${endpoint.slug}/alerts`),
  });
});

test("`hookdiff serve` prints the e-mail of a test and of a rule, without the slug", async () => {
  const server = await testServer();
  const endpoint = await endpointOn(server);
  const { id } = await endpoint.post("channels/", { type: "email", to: "ops@example.com" });
  expect((await endpoint.post(`channels/${id}/test/`)).ok).toBe(true);
  await endpoint.send({ id: 1 }, { id: "1" });
  await endpoint.read("stats/");
  await endpoint.post("alerts/", { type: "shape_drift" });
  await eventually(server.output).toContain("| Shape drift is firing on Orders. 1 request drifted");
  expect(server.output()).toContain("| To: ops@example.com\n  | Subject: [hookdiff] Test notice for Orders");
  expect(server.output()).not.toContain(endpoint.slug);
});
