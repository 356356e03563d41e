import { once } from "node:events";
import { get } from "node:http";
import type { Socket } from "node:net";
import { printJudged, printRow } from "../rig/table.ts";
import { medians, timed } from "../rig/timing.ts";
import { listen, newEndpoint, openSender, type Target } from "../rig/traffic.ts";
import { startHookdiff } from "../rig/workers.ts";

const SOCKETS = 500;
const HOOKS = 200;
const HOOKS_PER_ROUND = 1000;
/** Room for the noise between two runs of the same thing. */
const MAX_SLOWDOWN = 1.15;

/** Opens a socket, and reads nothing from it. */
async function stall({ client }: Target): Promise<Socket> {
  const headers = {
    connection: "Upgrade",
    upgrade: "websocket",
    "sec-websocket-version": "13",
    "sec-websocket-key": btoa("sixteen letters."),
  };
  const [, socket] = await once(get((await client.socketUrl()).replace(/^ws/, "http"), { headers }), "upgrade");
  return socket.on("error", () => {}).pause();
}

export async function measureFanOut(): Promise<void> {
  await using hookdiff = await startHookdiff();
  await using opened = new AsyncDisposableStack();
  printRow("Fan-out", "hookdiff", "baseline", "result", "target");

  const crowded = await newEndpoint(hookdiff.url);
  const sockets = [];
  for (let count = 0; count < SOCKETS; count++) sockets.push(opened.use(await listen(crowded.client)));
  const hearing = Promise.allSettled(sockets.map((socket) => socket.heard(HOOKS)));
  const ms = await timed(() => Promise.all([opened.use(openSender(crowded.url, 8)).sendMany(HOOKS), hearing]));
  const whole = (await hearing).filter(({ status }) => status === "fulfilled").length;
  printJudged(`Sockets that heard all ${HOOKS} hooks, in order`, ["", "", whole], "≥", SOCKETS);
  printRow("Messages a second", (1000 * SOCKETS * HOOKS) / ms);

  /** Each round has a new neighbour, since the hub closes one that is far behind. */
  async function roundBeside(isStalled: boolean): Promise<() => Promise<void>> {
    const endpoint = await newEndpoint(hookdiff.url);
    const sender = opened.use(openSender(endpoint.url, 8));
    const socket = opened.use(await listen(endpoint.client));
    let sent = 0;
    return async () => {
      const neighbour = isStalled ? await stall(endpoint) : undefined;
      sent += HOOKS_PER_ROUND;
      await Promise.all([sender.sendMany(HOOKS_PER_ROUND), socket.heard(sent)]);
      neighbour?.destroy();
    };
  }
  const [beside, alone] = await medians([await roundBeside(true), await roundBeside(false)], 7, 1);
  const name = "ms to hear 1,000 beside a stalled socket, and alone";
  printJudged(name, [beside, alone, beside / alone], "≤", MAX_SLOWDOWN);
}
