import { setTimeout as sleep } from "node:timers/promises";
import { endpointClient } from "../../core/client/client.ts";
import { DEFAULT_MAX_REQUESTS } from "../../core/wire/limits.ts";
import { printJudged, printRow } from "../rig/table.ts";
import { medians, timed } from "../rig/timing.ts";
import { githubPayload, listen, newEndpoint, openSender, type Target } from "../rig/traffic.ts";
import { behindListener, type Running, startBaseline, startHookdiff } from "../rig/workers.ts";

const CONNECTIONS = 32;
const HOOKS_PER_ROUND = 3000;
/** Between two hooks of one sender, so that none pays for the tail of another. */
const PAUSE_MS = 3;

type Addresses = [hookdiff: string, insertOnly: string, readOnly: string];

/** With a socket open. A round ends when the socket has heard its last hook. */
async function compare(way: string, [server, ...others]: Addresses, { slug, key }: Target): Promise<void> {
  await using opened = new AsyncDisposableStack();
  const socket = opened.use(await listen(endpointClient({ server, key }, slug)));
  const [hookUrl, open] = [
    `${server}/hooks/${slug}/`,
    (url: string, count?: number) => opened.use(openSender(url, count)),
  ];
  const [many, one] = [open(hookUrl, CONNECTIONS), open(hookUrl)];
  let sent = 0;

  function round(): Promise<unknown> {
    sent += HOOKS_PER_ROUND;
    return Promise.all([many.sendMany(HOOKS_PER_ROUND), socket.heard(sent)]);
  }
  const rounds = others.map((url) => open(url, CONNECTIONS)).map((sender) => () => sender.sendMany(HOOKS_PER_ROUND));
  const times = await medians([round, ...rounds], 7, 2);
  const rates = times.map((ms) => (1000 * HOOKS_PER_ROUND) / ms) as [number, number, number];
  printJudged(`${way}: hooks a second, ${CONNECTIONS} connections`, [...rates, rates[0] / rates[2]], "≥", 0.35);

  let answered = Promise.resolve();
  function toSocket(): Promise<void> {
    answered = one.send(githubPayload(++sent));
    return socket.heard(sent);
  }
  const trips = others.map((url) => open(url)).map((sender) => () => sender.send(githubPayload(sent)));
  const latencies = (await medians([toSocket, ...trips], 501, 200, async (task) => {
    await Promise.all([answered, sleep(PAUSE_MS)]);
    return timed(task);
  })) as [number, number, number];
  await answered;
  printJudged(`${way}: ms from send to socket message`, [...latencies, latencies[0] / latencies[2]], "≤", 6);
}

export async function measureCapture(): Promise<void> {
  await using opened = new AsyncDisposableStack();
  const starting = [startHookdiff(), startBaseline("insert-only.js"), startBaseline("read-only.js")];
  const workers = (await Promise.all(starting)).map((worker) => opened.use(worker));
  const endpoint = await newEndpoint((workers[0] as Running).url);
  await opened.use(openSender(endpoint.url, CONNECTIONS)).sendMany(DEFAULT_MAX_REQUESTS);

  printRow("Capture, at the cap", "hookdiff", "insert only", "read only", "ratio", "target");
  const served = await Promise.all(workers.map((worker) => behindListener(worker, opened)));
  await compare("Served", served as Addresses, endpoint);
  await compare("Direct", workers.map(({ url }) => url) as Addresses, endpoint);
}
