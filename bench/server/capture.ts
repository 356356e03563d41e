import { DEFAULT_MAX_REQUESTS } from "../../core/wire/limits.ts";
import { printJudged, printRow } from "../rig/table.ts";
import { medians } from "../rig/timing.ts";
import { githubPayload, listen, newEndpoint, openSender } from "../rig/traffic.ts";
import { startFloor, startHookdiff } from "../rig/workers.ts";

const CONNECTIONS = 32;
const HOOKS_PER_ROUND = 3000;

/** An endpoint at its cap, with a socket open. A round ends when the socket has heard its last hook. */
export async function measureCapture(): Promise<void> {
  await using floor = await startFloor();
  await using hookdiff = await startHookdiff();
  const { url, client } = await newEndpoint(hookdiff.url);
  await using many = openSender(url, CONNECTIONS);
  await using manyToFloor = openSender(floor.url, CONNECTIONS);
  await many.sendMany(DEFAULT_MAX_REQUESTS);
  using socket = await listen(client);
  let sent = 0;

  printRow("Capture", "hookdiff", "baseline", "ratio", "target");
  const round = () => {
    sent += HOOKS_PER_ROUND;
    return Promise.all([many.sendMany(HOOKS_PER_ROUND), socket.heard(sent)]);
  };
  const times = await medians([round, () => manyToFloor.sendMany(HOOKS_PER_ROUND)], 5, 1);
  const [rate, floorRate] = times.map((ms) => (1000 * HOOKS_PER_ROUND) / ms) as [number, number];
  printJudged(`${CONNECTIONS} connections, hooks a second`, [rate, floorRate, rate / floorRate], "≥", 0.35);

  await using one = openSender(url);
  await using oneToFloor = openSender(floor.url);
  let answered = Promise.resolve();
  const toSocket = () => {
    answered = one.send(githubPayload(++sent));
    return socket.heard(sent);
  };
  const toFloor = () => oneToFloor.send(githubPayload(sent));
  const [latency, roundTrip] = await medians([toSocket, toFloor], 501, 100, async (task) => {
    const start = performance.now();
    await task();
    const time = performance.now() - start;
    await answered;
    return time;
  });
  printJudged("One sender, ms from send to socket message", [latency, roundTrip, latency / roundTrip], "≤", 6);
}
