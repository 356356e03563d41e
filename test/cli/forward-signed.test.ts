import { gzipSync } from "node:zlib";
import Stripe from "stripe";
import twilio from "twilio";
import { expect, inject, test } from "vitest";
import { summaryView } from "../../cli/mcp/views.ts";
import { endpointClient } from "../../core/client/client.ts";
import { parseJson } from "../../core/json/parse.ts";
import { post, startFollowing } from "../support/following.ts";
import { newEndpoint } from "../support/http.ts";
import { testFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { runCli } from "./run-cli.ts";

const secret = "whsec_for_tests";
const server = inject("server");

const forward = ({ url, key }, app, ...flags) =>
  startFollowing(["forward", url, "--key", key, "--to", app.url, ...flags], { home: testFolder() });

function sendAsStripe({ url }, payload, options) {
  const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret, ...options });
  return fetch(url, { method: "POST", body: payload, headers: { "stripe-signature": signature } });
}

function stripeAccepts({ body, headers }) {
  try {
    return Boolean(Stripe.webhooks.constructEvent(body, headers["stripe-signature"], secret));
  } catch {
    return false;
  }
}

test("--resign makes an old event acceptable to the app, and never a forged one", async () => {
  const [endpoint, app] = [
    await newEndpoint(server.url, { signature: { provider: "stripe", secret } }),
    await startReceiver(),
  ];
  await sendAsStripe(endpoint, '{"n":1}', { timestamp: 1_700_000_000 });
  await sendAsStripe(endpoint, '{"n":2}', { secret: "a guess" });
  const cli = await forward(endpoint, app, "--from", "start", "--resign");
  await Promise.all([cli.waitFor(/#2 .*200/), cli.waitFor(/#2 goes as it came, since its signature is invalid/)]);
  expect(app.received.map(stripeAccepts)).toEqual([true, false]);
});

test("--resign signs for the URL that the app sees", async () => {
  const [endpoint, app] = [
    await newEndpoint(server.url, { signature: { provider: "twilio", secret } }),
    await startReceiver(),
  ];
  const [url, fields] = [`${endpoint.url}sms?a=1`, { Body: "hi" }];
  await fetch(url, {
    method: "POST",
    body: new URLSearchParams(fields),
    headers: { "x-twilio-signature": twilio.getExpectedTwilioSignature(secret, url, fields) },
  });
  await (await forward(endpoint, app, "--from", "start", "--resign")).waitFor(/#1 .*200/);
  expect(
    twilio.validateRequest(secret, app.received[0].headers["x-twilio-signature"], `${app.url}/sms?a=1`, fields),
  ).toBe(true);
});

test("a rejected request is never forwarded, nor one that poses as a handshake", async () => {
  const endpoint = await newEndpoint(server.url, { signature: { provider: "stripe", secret, on_invalid: "reject" } });
  const app = await startReceiver();
  expect([(await post(endpoint.url, 1)).status, (await post(`${endpoint.url}?validationToken=t`, 2)).status]).toEqual([
    401, 200,
  ]);
  await sendAsStripe(endpoint, "3");
  const cli = await forward(endpoint, app, "--from", "start");
  await cli.waitFor(/#3 .*200/);
  expect(app.received.map(({ body }) => String(body))).toEqual(["3"]);
  expect(cli.output()).toContain("#1 was rejected");
});

test("a duplicate is shown as one and not forwarded, and a published event is forwarded with its digits", async () => {
  const endpoint = await newEndpoint(server.url, { deduplicate: {} });
  const app = await startReceiver();
  const cli = await forward(endpoint, app, "--respond");
  await cli.waitFor(/Senders now get the app's replies/);
  for (const body of ["1", "2"])
    await fetch(endpoint.url, { method: "POST", headers: { "idempotency-key": "a" }, body });
  const client = endpointClient({ server: server.url, key: endpoint.key }, endpoint.slug);
  await client.publish({ event_type: "paid", data: parseJson("[1311768467463790321]") });
  await cli.waitFor(/#3 .*200/);
  expect(app.received.map(({ body }) => String(body))).toEqual(["1", expect.stringContaining("[1311768467463790321]")]);
  expect(cli.output()).toContain("#2 is a duplicate of #1, and is not forwarded.");
  expect(cli.output()).not.toContain("does not get the app's reply");
  expect((await runCli(["requests", endpoint.url])).stdout).toMatch(/#2 .*\(duplicate of #1\)/);
  expect(summaryView(await client.getRequest(2))).toMatchObject({ duplicate_of: 1 });
});

test("--respond returns the app's reply to the sender, and past the deadline the configured one", async () => {
  const endpoint = await newEndpoint(server.url, { response: { status: 202 }, respond_timeout_ms: 25_000 });
  let late;
  // Node takes and gives a header's value as a character for each byte.
  const greeting = Buffer.from("Grüße, 東京").toString("latin1");
  const answers = [
    (reply) =>
      reply
        .writeHead(418, { "x-app": greeting, "set-cookie": "a=1", "content-encoding": "gzip" })
        .end(gzipSync("<Response/>")),
    (reply) => (late = reply),
  ];
  const cli = await forward(endpoint, await startReceiver((reply) => answers.shift()(reply)), "--respond");
  await cli.waitFor(/Senders now get the app's replies/);
  const answer = await post(endpoint.url, 1);
  expect([answer.status, answer.headers.get("x-app"), answer.headers.get("set-cookie"), await answer.text()]).toEqual([
    418,
    greeting,
    null,
    "<Response/>",
  ]);

  await endpoint.client.update({ respond_timeout_ms: 200 });
  expect((await post(endpoint.url, 2)).status).toBe(202);
  await expect.poll(() => late, { timeout: 20_000 }).toBeDefined();
  late.end();
  await cli.waitFor(/The sender of #2 does not get the app's reply/);
});

test("--respond lets go of a sender that no reply will come for", async () => {
  const endpoint = await newEndpoint(server.url, { respond_timeout_ms: 25_000 });
  const app = await startReceiver((reply) => reply.end("x".repeat(2_000_000)));
  const cli = await forward(endpoint, app, "--respond", "--filter", '{"n": 2}');
  await cli.waitFor(/Senders now get the app's replies/);
  const senders = [post(endpoint.url, { n: 1 })];
  await expect.poll(async () => (await endpoint.client.get()).last_seq, { timeout: 20_000 }).toBe(1);
  senders.push(post(endpoint.url, { n: 2 }));
  await cli.waitFor(/#2 .*200/);
  const late = [1, 2].map((seq) =>
    endpoint.client.respond(seq, { status: 201, headers: {}, body: new Uint8Array() }).catch(({ code }) => code),
  );
  expect(await Promise.all(late)).toEqual(["nobody_waiting", "nobody_waiting"]);
  expect((await Promise.all(senders)).map(({ status }) => status)).toEqual([200, 200]);
});

test("--resign and --respond say at the start what they lack", async () => {
  const [endpoint, app] = [await newEndpoint(server.url), await startReceiver()];
  await expect(forward(endpoint, app, "--resign")).rejects.toThrow(/Exited with 2[\s\S]*has no secret to sign with/);
  await expect(forward({ ...endpoint, key: "wrong" }, app, "--respond")).rejects.toThrow(/Exited with 2[\s\S]*--key/);
});
