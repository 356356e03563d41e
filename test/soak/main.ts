// Usage: node test/soak/main.ts [SECONDS] [SEED]. Exits 1 if a check fails.
import { setTimeout as sleep } from "node:timers/promises";
import { createRandom } from "../../bench/diff/documents.ts";
import { deliveryClient } from "../../core/client/delivery-client.ts";
import { newEndpoint } from "../support/http.ts";
import { readRun } from "../support/run-arguments.ts";
import { CHECKS, readBack } from "./checks.ts";
import { keepBreaking, startFaultyServer } from "./faults.ts";
import { follow } from "./followers.ts";
import { keepBursting, keepDeleting, keepSending } from "./senders.ts";
import { startTarget } from "./target.ts";

const PLANS = {
  plain: { settings: {}, senders: 12 },
  ordered: { settings: { deduplicate: { header: "x-mark" }, response: { status: 202 } }, senders: 4 },
  capped: { settings: { max_requests: 50 }, senders: 8 },
  pruned: { settings: {}, senders: 4 },
  limited: { settings: { rate_limit_per_minute: 200 }, senders: 6 },
};
const MAX_SETTLING_MS = 180_000;

const { seconds, seed } = readRun(90);
const seeds = createRandom(seed);
const newRandom = () => createRandom(1 + seeds(2 ** 30));
const server = await startFaultyServer();
const following = new AbortController();

async function open([name, plan]) {
  const endpoint = await newEndpoint(server.url, plan.settings);
  const api = `${server.url}/api/endpoints/${endpoint.slug}/`;
  const target = await startTarget(newRandom());
  const deliveries = deliveryClient({ server: server.url, key: endpoint.key }, endpoint.slug);
  const retry_delays_seconds = [0.1, ...Array(19).fill(2)];
  const settings = { url: target.url, ordered: name === "ordered", retry_delays_seconds };
  const destination = await deliveries.addDestination(settings);
  const random = newRandom();
  const followers = ["socket", "stream"].flatMap((way) =>
    [() => 3_600_000, () => 500 + random(5000)].map((stayMs) => follow({ api }, way, stayMs, following.signal)),
  );
  const books = { ledger: new Map(), deleted: new Map() };
  return { ...endpoint, ...plan, ...books, name, api, target, deliveries, destination, followers };
}

async function isQuiet({ client, deliveries, followers, settings }) {
  const [{ last_seq, request_count }, [destination]] = await Promise.all([client.get(), deliveries.destinations()]);
  const { queued, sending, retrying } = destination.deliveries;
  const isTrimmed = request_count <= (settings.max_requests ?? request_count);
  return isTrimmed && queued + sending + retrying === 0 && followers.every(({ cursor }) => cursor >= last_seq);
}

/** Runs the sweep, which would come within a minute anyway, until nothing is left to do twice running. */
async function settle(endpoints) {
  const deadline = Date.now() + MAX_SETTLING_MS;
  for (let quiet = 0; quiet < 2 && Date.now() < deadline; await sleep(2000)) {
    await server.order("sweep");
    quiet = (await Promise.all(endpoints.map(isQuiet))).every(Boolean) ? quiet + 1 : 0;
  }
}

const listed = (counts) => Array.from(Object.entries(counts), ([name, count]) => `${name}: ${count}`).join(", ");
const tally = (items, nameOf) =>
  listed(Object.fromEntries(Array.from(Map.groupBy(items, nameOf), ([name, alike]) => [name, alike.length])));

console.log(`Soaking for ${seconds} s with seed ${seed}.`);
const endpoints = [];
for (const plan of Object.entries(PLANS)) endpoints.push(await open(plan));
const signal = AbortSignal.timeout(seconds * 1000);
const [faults] = await Promise.all([
  keepBreaking(server, endpoints, newRandom(), signal),
  keepBursting(endpoints, newRandom(), signal),
  keepDeleting(
    endpoints.find(({ name }) => name === "pruned"),
    newRandom(),
    signal,
  ),
  ...endpoints.flatMap((endpoint) =>
    Array.from({ length: endpoint.senders }, (_, n) =>
      keepSending(`${endpoint.name}${n}`, endpoint, newRandom(), signal),
    ),
  ),
]);
await settle(endpoints);
following.abort();
for (const endpoint of endpoints) Object.assign(endpoint, await readBack(server, endpoint));

const sum = (count) => endpoints.reduce((total, endpoint) => total + count(endpoint), 0);
console.log(`Faults: ${listed(faults)}`);
console.log(
  `Answers: ${tally(
    endpoints.flatMap(({ ledger }) => [...ledger.values()]),
    ({ status }) => status,
  )}`,
);
console.log(
  `Totals: ${listed({
    stored: sum(({ stored }) => stored.length),
    "in chunks": sum(({ bodies }) => bodies.length),
    deleted: sum(({ deleted }) => deleted.size),
    delivered: sum(({ target }) => target.taken.length),
    resumed: sum(({ followers }) => followers.reduce((total, { connections }) => total + connections, 0)),
  })}\n`,
);

let hasFailed = false;
for (const [name, check] of Object.entries(CHECKS)) {
  const problems = endpoints.flatMap((endpoint) =>
    Array.from(check(endpoint), (found) => `${endpoint.name}: ${found}`),
  );
  console.log(problems.length === 0 ? `ok      ${name}` : `FAILED  ${name} (${problems.length})`);
  for (const problem of problems.slice(0, 5)) console.log(`          ${problem}`);
  hasFailed ||= problems.length > 0;
}
if (hasFailed) {
  const logged = Array.from(server.output().matchAll(/^\{"during":"(.*?)","error":"(.*?)"/gm), (match) =>
    match.slice(1),
  );
  console.log(`\nThe server logged: ${tally(logged, (entry) => entry.join(" "))}`);
}
process.exit(hasFailed ? 1 : 0);
