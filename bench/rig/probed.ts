import { on, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "undici";
import { readManifest } from "../../cli/serve/manifest.ts";
import { DIST, type Running } from "./workers.ts";

export type Usage = Record<"d1Calls" | "rowsRead" | "rowsWritten" | "hubCalls" | "hubRowsWritten", number>;

const QUIET_MS = 250;
const BETWEEN_SAMPLES_MS = 20;

/** The counters, once the work that follows a reply has ended too. */
async function settledUsage({ url }: Running, endpointId: string): Promise<Usage> {
  const read = async () => (await fetch(`${url}/probe/usage/${endpointId}`)).text();
  for (let last = await read(); ; ) {
    await sleep(QUIET_MS);
    const next = await read();
    if (next === last) return JSON.parse(next);
    last = next;
  }
}

/** What a probed Worker uses for `work`, divided by `count`. */
export async function usageOf(server: Running, endpointId: string, count: number, work: () => unknown): Promise<Usage> {
  const before = await settledUsage(server, endpointId);
  await work();
  const after = Object.entries(await settledUsage(server, endpointId));
  return Object.fromEntries(
    after.map(([name, total]) => [name, (total - before[name as keyof Usage]) / count]),
  ) as Usage;
}

/** The most that a probed Worker's isolate holds during `work`, in bytes: heap and buffers, each time after a collection. */
export async function peakMemory(server: Running, work: () => Promise<unknown>): Promise<number> {
  const inspector = await server.miniflare.getInspectorURL();
  const socket = new WebSocket(new URL(`/core:user:${readManifest(DIST).name}`, inspector));
  const messages = on(socket, "message");
  await once(socket, "open");

  async function sample(): Promise<number> {
    await (await fetch(`${server.url}/probe/collect`)).text();
    socket.send(JSON.stringify({ id: 1, method: "Runtime.getHeapUsage" }));
    for (;;) {
      const [{ data }] = (await messages.next()).value as [{ data: string }];
      const { result } = JSON.parse(data);
      if (result) return result.usedSize + result.backingStorageSize;
    }
  }

  let [peak, isDone] = [0, false];
  const working = work().finally(() => (isDone = true));
  for (; !isDone; await sleep(BETWEEN_SAMPLES_MS)) peak = Math.max(peak, await sample());
  await working;
  socket.close();
  return peak;
}
