import { runInDurableObject } from "cloudflare:test";
import { createHmac } from "node:crypto";
import { gzipSync } from "node:zlib";
import { Webhook } from "standardwebhooks";
import { expect, it } from "vitest";
import { call, MIB, noise, range, streamOf } from "../support/client.ts";
import { deliveringEndpoint, eventually, newTarget, withDestination } from "../support/delivery.ts";

function signedBy({ headers, body }, ...secrets) {
  const [, time] = /^t=(\d+),/.exec(headers["hookdiff-signature"]);
  const signatures = secrets.map(
    (secret) => `v1=${createHmac("sha256", secret).update(`${time}.`).update(body).digest("hex")}`,
  );
  expect(headers["hookdiff-signature"]).toBe(`t=${time},${signatures.join(",")}`);
}

it.each([0, 10, 2 * MIB + 1])("is exactly the %i bytes and the provider's headers, signed", async (size) => {
  const { endpoint, destination, target } = await withDestination({}, () => new Response("thanks"));
  const kept = {
    "stripe-signature": "t=1,v1=2",
    "content-encoding": "other",
    authorization: "Bearer of the provider",
  };
  const dropped = { host: "old", connection: "x-hop", "x-hop": "1", "x-api-key": `key=${endpoint.key}` };
  const request = await endpoint.capture(noise(size), {
    method: "PUT",
    suffix: "a%2Fb?c=1",
    headers: { ...kept, ...dropped },
  });

  const [delivery] = await destination.reach("delivered");
  const [{ url, method, redirect, headers, body }] = target.sent;
  expect([url, method, redirect]).toEqual([`${target.url}/a%2Fb?c=1`, "PUT", "manual"]);
  expect(body.equals(noise(size))).toBe(true);
  expect(headers).toEqual({
    ...kept,
    "hookdiff-delivery-id": delivery.id,
    "hookdiff-request-id": request.id,
    "hookdiff-hops": endpoint.id,
    "hookdiff-signature": expect.any(String),
  });
  signedBy(target.sent[0], destination.secret);
  expect(delivery).toMatchObject({ request_id: request.id, request_seq: 1, attempt_count: 1, next_attempt_at: null });
  expect(delivery.attempts).toMatchObject([{ status: 200, error: null, body: "thanks", by_hand: false }]);
});

it("is signed by both secrets during an overlap, and by the new one alone otherwise", async () => {
  const { endpoint, destination, target } = await withDestination();
  const rotate = async (json) => (await (await endpoint.ask("POST", `${destination.path}secret/`, json)).json()).secret;
  async function next() {
    const count = target.sent.length;
    await endpoint.send("{}");
    await eventually(() => target.sent.length).toBe(count + 1);
    return target.sent.at(-1);
  }
  const second = await rotate({ overlap_seconds: 3600 });
  signedBy(await next(), second, destination.secret);
  await runInDurableObject(endpoint.hub(), (_, { storage }) => {
    storage.sql.exec("UPDATE destinations SET json = json_set(json, '$.previous.until', ?)", Date.now());
  });
  signedBy(await next(), second);
  const third = await rotate();
  signedBy(await next(), third);
});

it("passes the Standard Webhooks library with either secret of an overlap", async () => {
  const { endpoint, destination, target } = await withDestination({ signing: "standard-webhooks" });
  const { secret } = await (await endpoint.ask("POST", `${destination.path}secret/`, { overlap_seconds: 60 })).json();
  await endpoint.send('{"é":1}', { headers: { "hookdiff-signature": "t=1,v1=00" } });
  const [delivery] = await destination.reach("delivered");
  const [{ body, headers }] = target.sent;
  for (const each of [secret, destination.secret]) expect(new Webhook(each).verify(body, headers)).toEqual({ é: 1 });
  expect(() => new Webhook(secret).verify('{"é":2}', headers)).toThrow("No matching signature");
  expect([headers["webhook-id"], headers["hookdiff-signature"]]).toEqual([delivery.id, undefined]);
});

it("is a transform's result, with headers that describe it", async () => {
  const { endpoint, destination, target } = await withDestination({
    transform: '{"n": n, "via": $request.method}',
    append_path: false,
  });
  const headers = {
    "content-encoding": "gzip",
    "content-type": "application/x-www-form-urlencoded",
    "content-md5": "x",
  };
  await endpoint.send(gzipSync("n=1"), { headers, method: "PUT", suffix: "sub?a=1" });
  await destination.reach("delivered");
  await endpoint.send(undefined);
  await destination.reach("delivered", "delivered");
  expect(target.bodies()).toEqual(['{"n":"1","via":"PUT"}', '{"via":"GET"}']);
  expect(target.sent.map(({ method, url }) => `${method} ${url}`)).toEqual([`PUT ${target.url}`, `POST ${target.url}`]);
  expect(Object.entries(target.sent[0].headers).filter(([name]) => name.startsWith("content"))).toEqual([
    ["content-type", "application/json"],
  ]);
  signedBy(target.sent[0], destination.secret);
});

it.each([
  ["a transform that fails", { transform: '$error("No good")' }, "{}", {}, "No good"],
  ["a body too large to transform", { transform: "a" }, noise(MIB), {}, "less than 1 MiB"],
  [
    "a body that expands too far to transform",
    { transform: "a" },
    gzipSync(Buffer.alloc(2 * MIB, " ")),
    { headers: { "content-encoding": "gzip" } },
    "less than 1 MiB",
  ],
  ["a body on a GET", { method: "GET" }, "{}", {}, "as a GET"],
  ["a sub-path that climbs", {}, "{}", { suffix: "a/..%2f..%2fadmin" }, "lead out"],
  ["too many hops", {}, "{}", { headers: { "hookdiff-hops": range(1, 8).join() } }, "8 times"],
])(
  "is nothing for %s, which is dead at once and not held against the target",
  async (_, settings, body, options, words) => {
    const { endpoint, destination, target } = await withDestination(settings);
    await endpoint.send(body, options);
    const [{ attempts }] = await destination.reach("dead");
    expect(attempts).toMatchObject([{ status: null, error: expect.stringContaining(words) }]);
    expect([target.sent.length, (await destination.read()).breaker.failures]).toEqual([0, 0]);
  },
);

it("goes round a loop of two endpoints once, and once more for each retry by hand", async () => {
  const [first, second] = [await deliveringEndpoint(), await deliveringEndpoint()];
  const into = ({ slug }) => newTarget(({ headers, body }) => call(`/hooks/${slug}/`, { headers, body }));
  const [there, back] = [await first.add({}, into(second)), await second.add({}, into(first))];
  await first.send("{}");
  const [, looped] = await there.reach("delivered", "dead");
  expect(looped.attempts[0].error).toContain("form a loop");
  await first.ask("POST", `deliveries/${looped.id}/retry/`);
  await back.reach("delivered", "dead");
});

it("keeps only the start of a reply, and does not wait for one that never ends", async () => {
  const { endpoint, destination, target } = await withDestination({}, () => new Response("é".repeat(100_000)));
  await endpoint.send("{}");
  await destination.reach("delivered");
  target.answer = (_, signal) => new Response(streamOf("so far", () => scheduler.wait(60_000, { signal })));
  await endpoint.send("{}");
  const deliveries = await destination.reach("delivered", "delivered");
  expect(deliveries.map(({ attempts }) => attempts[0].body)).toEqual(["é".repeat(1000), "so far"]);
});
