import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { startForwarder, startReceiver } from "../rig/forwarding.ts";
import { printJudged, printRow } from "../rig/table.ts";
import { timed } from "../rig/timing.ts";
import { newEndpoint, openSender, type Target } from "../rig/traffic.ts";
import { startHookdiff } from "../rig/workers.ts";

const COUNT = 10_000;
const MAX_GROWTH = 1.25;

/** Each sender is a process of its own, timed from the first request that the app reads to the last. */
async function compare(name: string, endpoint: Target, waitMs: number): Promise<void> {
  await using direct = await startReceiver(waitMs);
  const script = join(import.meta.dirname, "post-in-turn.ts");
  const posting = promisify(execFile)(process.execPath, [script, direct.url, String(COUNT)]);
  await direct.received(1);
  const straightMs = await timed(() => direct.received(COUNT));
  await posting;

  await using app = await startReceiver(waitMs);
  await using forwarder = startForwarder(endpoint, app.url);
  await app.received(1);
  const memory = Promise.all([0.2, 0.9].map((share) => app.received(COUNT * share).then(forwarder.megabytes)));
  const forwardMs = await timed(() => app.received(COUNT));
  const [early, late] = (await memory) as [number, number];

  const [rate, straight] = [(1000 * COUNT) / forwardMs, (1000 * COUNT) / straightMs];
  printJudged(`${name}: a second, and posted straight`, [rate, straight, rate / straight], "≥", 0.5);
  printJudged(`${name}: MB at 9,000, and at 2,000`, [late, early, late / early], "≤", MAX_GROWTH);
}

export async function measureForward(): Promise<void> {
  await using hookdiff = await startHookdiff();
  const endpoint = await newEndpoint(hookdiff.url);
  await using sender = openSender(endpoint.url, 32);
  await sender.sendMany(COUNT);
  printRow("Forward, catching up on 10,000", "hookdiff", "baseline", "ratio", "target");
  await compare("App answers at once", endpoint, 0);
  await compare("App takes 1 ms", endpoint, 1);
}
