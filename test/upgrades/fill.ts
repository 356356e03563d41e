import { createHmac } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { callerOf, sha256, signIn } from "./release.ts";

export const SLUG = "orders";
const PERSON = { name: "Test", email: "test@example.com", password: "a password for this fixture alone" };
const SIGNING_SECRET = "a signing secret for this fixture alone";
const SEALED_HEADER = "a header's value for this fixture alone";

const order = (fields) => `{"type": "order.paid", "data": {"id": 12345678901234567890, ${fields}}}`;
const JSON_TYPE = { "content-type": "application/json" };

const HOOKS = [
  [order('"total": 12.50'), { ...JSON_TYPE, "idempotency-key": "first" }],
  [order('"total": "13.00", "note": "café"'), JSON_TYPE],
  [order('"total": 12.50'), { ...JSON_TYPE, "idempotency-key": "first" }],
  [gzipSync(order('"total": 14')), { ...JSON_TYPE, "content-encoding": "gzip" }],
  [Uint8Array.of(0, 255, 128, 10), {}],
  ["a=1&a=2", { "content-type": "application/x-www-form-urlencoded" }],
  [Uint8Array.from({ length: 1_100_000 }, (_, at) => at % 251), {}],
];

/** Sends a hook that the endpoint's secret signs. */
export async function sendSigned(server, secret, body, headers) {
  const signature = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
  const init = { method: "POST", body, headers: { ...headers, "x-hub-signature-256": signature } };
  const answer = await fetch(`${server}/hooks/${SLUG}/shop?from=fixture`, init);
  return [answer.status, await answer.text()];
}

export async function until(holds) {
  for (const deadline = Date.now() + 30_000; !(await holds()); await sleep(50)) {
    if (Date.now() > deadline) throw new Error(`This did not come about: ${holds}`);
  }
}

/**
 * Puts some of everything in a server, and gives what a later release needs to find it again. `target` answers 500
 * under /failing. Nothing is left that would send to it, since its port will be another's by then.
 */
export async function fill(server, target) {
  await callerOf(server)("POST", "auth/sign-up/", PERSON);
  const cookie = await signIn(server, PERSON);
  const call = callerOf(server, { cookie });
  const at = (path) => `endpoints/${SLUG}/${path}`;

  const { key } = await call("POST", "endpoints/", {
    slug: SLUG,
    name: "Orders",
    visibility: "private",
    ignore_paths: ["**.updated_at"],
    tracked_paths: ["data.total"],
    deduplicate: {},
    signature: { provider: "github", secret: SIGNING_SECRET, on_invalid: "reject" },
    response: { status: 202, body: '{"id": {{data.id}}}' },
  });
  const team = await call("POST", "teams/", { name: "Shop" });
  await call("PUT", at("team/"), { team_id: team.id });
  await call("POST", "invitations/", { team_id: team.id });
  const { token } = await call("POST", "tokens/", { name: "Reader", scope: "read", expires_in_days: 30 });
  const link = await call("POST", at("links/"), { name: "Support" });

  const channel = await call("POST", at("channels/"), { type: "webhook", url: `${target}/notices` });
  await call("POST", at("alerts/"), { type: "shape_drift", enabled: false, channel_ids: [channel.id] });
  const first = { "data.total": 12.5 };
  const destinations = [];
  for (const settings of [
    { url: `${target}/queued`, paused: true, ordered: true, headers: { "x-sealed": SEALED_HEADER } },
    { url: `${target}/delivered`, filter: first, transform: "data", signing: "standard-webhooks" },
    { url: `${target}/failing`, filter: first, retry_delays_seconds: [] },
    { url: `${target}/failing`, filter: first, retry_delays_seconds: [3600] },
  ]) {
    destinations.push(await call("POST", at("destinations/"), settings));
  }

  for (const hook of HOOKS) await sendSigned(server, SIGNING_SECRET, ...hook);
  await sendSigned(server, "another secret", "forged");
  const event = { event_type: "order.sent", data: { id: 7 }, idempotency_key: "order-7" };
  const published = await call("POST", at("events/"), event);

  const statuses = async () => (await call("GET", at("deliveries/"))).map(({ status }) => status);
  for (const status of ["delivered", "dead", "retrying"]) await until(async () => (await statuses()).includes(status));
  await call("POST", at("alerts/"), { type: "dead_letters", threshold: 1, channel_ids: [] });
  await until(async () => (await call("GET", at("alerts/"))).some(({ state }) => state === "firing"));
  for (const { id } of destinations) await call("PATCH", at(`destinations/${id}/`), { paused: true });

  return {
    person: PERSON,
    cookie,
    credentials: { key, token, link: link.token },
    signing_secret: SIGNING_SECRET,
    queue: { id: destinations[0].id, secret: destinations[0].secret, header: SEALED_HEADER },
    event: { sent: event, id: published.id },
    bodies: HOOKS.map(([body]) => sha256(body)),
  };
}

const OF_THE_ENDPOINT = "requests/ shapes/ destinations/ deliveries/ incidents/ alerts/ channels/ stats/ links/".split(
  " ",
);

/** Between them, these show all that `fill` stored. */
export const READINGS = [
  ..."account/ endpoints/ teams/ invitations/ tokens/".split(" "),
  ...OF_THE_ENDPOINT.map((path) => `endpoints/${SLUG}/${path}`),
];
