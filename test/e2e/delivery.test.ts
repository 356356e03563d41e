import { randomBytes } from "node:crypto";
import { globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, expect, test } from "vitest";
import { deliveryClient } from "../../core/client/delivery-client.ts";
import { newEndpoint } from "../support/http.ts";
import { makeTempFolder, ROOT, removeFolder, testFolder, workerdOf } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { startServer } from "../support/server.ts";

let data;
let server;

beforeAll(async () => {
  data = makeTempFolder();
  server = await startServer({ data });
});

afterAll(async () => {
  await server.stop();
  removeFolder(data);
});

const eventually = (read) => expect.poll(read, { timeout: 40_000 });
const bodiesOf = ({ received }) => received.map(({ body }) => String(body));

async function delivering() {
  const endpoint = await newEndpoint(server.url);
  const post = async (body, suffix = "", headers = {}) =>
    (await fetch(endpoint.url + suffix, { method: "POST", body, headers })).status;
  return { ...endpoint, post, ...deliveryClient({ server: server.url, key: endpoint.key }, endpoint.slug) };
}

async function killAndRestart(whileDown = () => {}) {
  for (const pid of [workerdOf(server.pid), server.pid]) process.kill(pid, "SIGKILL");
  await server.exited;
  await whileDown();
  server = await startServer({ data, port: server.port });
}

async function documentedCheck() {
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/delivery.md"), "utf8"));
  const file = join(testFolder(), "check.mjs");
  writeFileSync(file, code);
  return (await import(file)).isFromHookdiff;
}

test("a receiver gets the exact bytes, and verifies them as the manual says or with Standard Webhooks", async () => {
  const [receiver, standard, endpoint] = [await startReceiver(), await startReceiver(), await delivering()];
  const { id, secret: old } = await endpoint.addDestination({ url: `${receiver.url}/in`, ordered: true });
  const { secret } = await endpoint.rotateSecret(id, { overlap_seconds: 60 });
  const other = await endpoint.addDestination({
    url: standard.url,
    signing: "standard-webhooks",
    filter: { "@path": "/0" },
  });
  const bodies = [Buffer.from('{ "id": 1311768467463790321 }'), randomBytes(2_500_000)];
  for (const [at, body] of bodies.entries()) await endpoint.post(body, `${at}?a=1`, { "x-provider": "kept" });
  await eventually(() => [receiver.received.length, standard.received.length]).toEqual([2, 1]);

  const isFromHookdiff = await documentedCheck();
  for (const [at, { url, headers, body }] of receiver.received.entries()) {
    expect([url, headers["x-provider"], Number(headers["content-length"])]).toEqual([
      `/in/${at}?a=1`,
      "kept",
      body.length,
    ]);
    expect(body.equals(bodies[at])).toBe(true);
    const header = headers["hookdiff-signature"];
    expect([secret, old, other.secret].map((each) => isFromHookdiff(each, header, body))).toEqual([true, true, false]);
    expect([isFromHookdiff(secret, header, "{}"), isFromHookdiff(secret, undefined, body)]).toEqual([false, false]);
  }
  const [{ body, headers }] = standard.received;
  expect(new Webhook(other.secret).verify(body, headers)).toHaveProperty("id");
});

test("a target that hangs, redirects or never finishes its reply gets the right verdict", async () => {
  const answers = {
    "/hang": () => {},
    "/redirect": (reply) => reply.writeHead(307, { location: "/drip" }).end(),
    "/drip": (reply) => reply.write("so far"),
  };
  const receiver = await startReceiver((reply, { url }) => answers[url](reply));
  const endpoint = await delivering();
  for (const path of Object.keys(answers)) {
    await endpoint.addDestination({
      url: receiver.url + path,
      retry_delays_seconds: [],
      timeout_seconds: path === "/hang" ? 0.2 : 30,
    });
  }
  await endpoint.post("{}");
  await eventually(async () => (await endpoint.deliveries({})).items.reverse()).toMatchObject([
    { status: "dead", attempts: [{ error: "The target gave no answer in 0.2 s." }] },
    { status: "dead", attempts: [{ status: 307 }] },
    { status: "delivered", attempts: [{ status: 200, body: "so far" }] },
  ]);
});

test("every acknowledged request is delivered across SIGKILL, and in order where that is asked", async () => {
  let isHanging = true;
  const answer = (reply) => isHanging || reply.end();
  const [stuck, ordered, flowing] = [await startReceiver(answer), await startReceiver(answer), await startReceiver()];
  const endpoint = await delivering();
  for (const receiver of [stuck, ordered, flowing]) {
    await endpoint.addDestination({
      url: receiver.url,
      ordered: receiver === ordered,
      retry_delays_seconds: [],
      timeout_seconds: 60,
    });
  }

  const acknowledged = [];
  let isKilled = false;
  async function keepSending() {
    while (!isKilled) {
      const body = crypto.randomUUID();
      if ((await endpoint.post(body).catch(() => null)) === 200) acknowledged.push(body);
    }
  }
  const senders = [keepSending(), keepSending(), keepSending()];
  const isBusy = () =>
    acknowledged.length >= 30 && [stuck, ordered, flowing].every(({ received }) => received.length > 0);
  await eventually(isBusy).toBe(true);
  isKilled = true;
  await killAndRestart(() => {
    isHanging = false;
  });
  await Promise.all(senders);

  for (const receiver of [stuck, ordered, flowing]) {
    await eventually(() => acknowledged.filter((body) => !bodiesOf(receiver).includes(body))).toEqual([]);
  }
  const stored = (await endpoint.client.listSummaries({ limit: 1000 })).items.map(({ id }) => id).reverse();
  await eventually(() => ordered.received.map(({ headers }) => headers["hookdiff-request-id"])).toEqual([
    stored[0],
    ...stored,
  ]);
  const [first, again] = ordered.received.map(({ headers }) => headers["hookdiff-delivery-id"]);
  expect(again).toBe(first);
});

test("a request whose hand-off was lost is delivered by the sweep at start", async () => {
  const [receiver, endpoint] = [await startReceiver(), await delivering()];
  await endpoint.addDestination({ url: receiver.url });
  await endpoint.post("handed");
  await eventually(async () => (await endpoint.deliveries({ status: "delivered" })).items).toHaveLength(1);

  // This is the state that a crash between a capture's commit and its hand-off leaves behind.
  await killAndRestart(() => {
    const [file] = globSync(join(data, "d1/*/*.sqlite")).filter((name) => !name.endsWith("metadata.sqlite"));
    const database = new DatabaseSync(file);
    database.exec(`
      CREATE TEMP TABLE lost AS SELECT * FROM requests WHERE endpoint_id = '${endpoint.id}';
      UPDATE lost SET id = '${crypto.randomUUID()}', seq = 2, body = 'missed';
      INSERT INTO requests SELECT * FROM lost;
      UPDATE endpoints SET last_seq = 2, request_count = 2, wake_at = 1 WHERE id = '${endpoint.id}'`);
    database.close();
  });
  await eventually(() => bodiesOf(receiver)).toEqual(["handed", "missed"]);

  const asked = await fetch(`${server.url}/healthz`, { headers: { "mf-cf-blob": '{"sweep":true}' } });
  expect(asked.status, "a client that asks for a sweep gets the usual route").toBe(200);
});

test("a retry that outlasts the objects' stay in memory is delivered", async () => {
  const receiver = await startReceiver((reply) => reply.writeHead(receiver.received.length === 1 ? 503 : 200).end());
  const endpoint = await delivering();
  // workerd evicts an object after ten idle seconds.
  await endpoint.addDestination({ url: receiver.url, retry_delays_seconds: [11] });
  await endpoint.post("patient");
  await eventually(() => bodiesOf(receiver)).toEqual(["patient", "patient"]);
});
