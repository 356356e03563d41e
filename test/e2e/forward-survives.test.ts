import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { post, startFollowing } from "../support/following.ts";
import { newEndpoint } from "../support/http.ts";
import { testFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { testServer } from "../support/server.ts";
import { startTcpProxy } from "../support/tcp-proxy.ts";

const BATCH = 20;
const PATIENT = { timeout: 45_000 };

/** As a provider does, it tries again until it hears 200. */
async function postUntilHeard(url, n) {
  while (
    !(await post(url, { n }).then(
      ({ ok }) => ok,
      () => false,
    ))
  )
    await sleep(100);
}

test("200 requests, 20 at a time, arrive in order through a killed CLI, a killed server and a silent link", {
  timeout: 150_000,
}, async () => {
  const [home, data] = [testFolder(), testFolder()];
  const server = await testServer({ data });
  const endpoint = await newEndpoint(server.url);
  const [proxy, app] = [await startTcpProxy(server.port), await startReceiver()];
  const forward = () =>
    startFollowing(["forward", endpoint.slug, "--server", proxy.url, "--to", app.url, "--heartbeat", "2"], { home });
  const numbers = () => new Set(app.received.map(({ body }) => JSON.parse(body).n));
  let sent = 0;
  async function send(batches) {
    for (let batch = 0; batch < batches; batch++) {
      await Promise.all(Array.from({ length: BATCH }, () => postUntilHeard(endpoint.url, sent++)));
    }
  }
  const caughtUp = () => expect.poll(() => numbers().size, PATIENT).toBe(sent);

  let cli = await forward();
  await Promise.all([send(3), cli.waitFor(/#10 /).then(() => cli.end("SIGKILL"))]);
  await send(1);
  cli = await forward();
  await caughtUp();

  const restart = () => server.kill().then(() => testServer({ data, port: server.port }));
  await Promise.all([send(3), cli.waitFor(/#90 /).then(restart)]);
  await caughtUp();
  await cli.waitFor(/No connection to[\s\S]*Reconnected\.\n(?![\s\S]*No connection)/);

  const losses = () => cli.output().split("No connection to").length;
  const lossesSoFar = losses();
  proxy.silence();
  await send(3);
  await expect.poll(losses, PATIENT).toBeGreaterThan(lossesSoFar);
  expect(numbers().size).toBe(140);
  proxy.recover();
  await caughtUp();

  const stored = (await endpoint.client.listSummaries({ limit: 1000, order: "oldest" })).items.map(({ id }) => id);
  const arrived = () => app.received.map(({ headers }) => headers["hookdiff-request-id"]);
  // The one request that was under way when the CLI was killed may come twice, in a row.
  await expect.poll(() => arrived().filter((id, at, all) => id !== all[at - 1]), PATIENT).toEqual(stored);
  expect(arrived().length).toBeLessThanOrEqual(stored.length + 1);
  expect(numbers().size).toBe(200);
});
