import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { descendantsOf, freePort, makeTempFolder, removeFolder, workerdOf } from "../support/process.ts";
import { startServer } from "../support/server.ts";
import { wrappedDist } from "../support/wrapped.ts";

/** `hookdiff serve` around faulty-worker.js. It comes back on the same port and data after each kill. */
export async function startFaultyServer() {
  const dist = await wrappedDist(join(import.meta.dirname, "faulty-worker.js"));
  const options = { dist: dist.path, data: makeTempFolder(), port: await freePort() };
  const runs = [await startServer(options)];
  const { url } = runs[0];
  process.on("exit", () => {
    for (const { pid } of descendantsOf(runs.at(-1).pid)) killIfRunning(pid);
    runs.at(-1).kill();
    removeFolder(options.data);
    dist[Symbol.dispose]();
  });
  process.on("SIGINT", () => process.exit(130));

  return {
    url,
    output: () => runs.map((run) => run.output()).join(""),
    async order(name, details = {}) {
      return (await fetch(`${url}/faults/${name}`, { method: "POST", body: JSON.stringify(details) })).json();
    },
    async kill() {
      await runs.at(-1).kill();
      runs.push(await startServer(options));
    },
    async killRuntime() {
      process.kill(workerdOf(runs.at(-1).pid), "SIGKILL");
      do await sleep(200);
      while (!(await fetch(`${url}/readyz`)).ok);
    },
  };
}

function killIfRunning(pid) {
  try {
    process.kill(pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

/** Takes every fault in turn, in an order that the seed gives, until the signal. Resolves to how often each came. */
export async function keepBreaking(server, endpoints, random, signal) {
  const outage = (kind) => async () => {
    const ms = 1000 + random(3000);
    await server.order("outage", { kind, ms });
    await sleep(ms);
  };
  const evictions = (binding, nameOf) => async () => {
    for (let n = 0; n < 10; n++) {
      await server.order("evict", { binding, name: nameOf(endpoints[random(endpoints.length)]) });
      await sleep(random(300));
    }
  };
  const faults = {
    "server killed": server.kill,
    "runtime killed": server.killRuntime,
    "hubs evicted": evictions("HUBS", ({ id }) => id),
    "couriers evicted": evictions("COURIERS", ({ destination }) => destination.id),
    "database down": outage("down"),
    "database overloaded": outage("overloaded"),
    "database flaky": outage("flaky"),
    "database answers lost": outage("forgetful"),
    "database slow": outage("slow"),
  };

  const counts = {};
  for (let left = []; ; ) {
    await sleep(500 + random(2500));
    if (signal.aborted) return counts;
    if (left.length === 0) left = Object.keys(faults);
    const [name] = left.splice(random(left.length), 1);
    await faults[name]();
    counts[name] = (counts[name] ?? 0) + 1;
  }
}
