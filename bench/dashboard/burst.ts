import { setTimeout as sleep } from "node:timers/promises";
import { printJudged, printRow } from "../rig/table.ts";
import { timed } from "../rig/timing.ts";
import { githubPayload, openSender, type Target } from "../rig/traffic.ts";
import type { Running } from "../rig/workers.ts";
import { openTab } from "./browser.ts";

const PER_SECOND = 200;
/** The heap takes about this long to warm up. */
const SECONDS_PER_HALF = 90;
const MAX_GROWTH = 1.1;

/** The page follows the latest diff while hooks arrive at a steady rate. */
export async function measureBurst(server: Running, { url, slug, client }: Target): Promise<void> {
  await using opened = new AsyncDisposableStack();
  const sender = opened.use(openSender(url, 32));
  const page = await openTab(opened);
  const devTools = await page.context().newCDPSession(page);
  await page.goto(`${server.url}/${slug}`);
  await page.getByRole("tab", { name: "Diff" }).waitFor();
  const longTasks = await page.evaluateHandle(() => {
    const durations: number[] = [];
    const observer = new PerformanceObserver((list) => durations.push(...list.getEntries().map((e) => e.duration)));
    observer.observe({ type: "longtask" });
    return durations;
  });

  let [longest, sendingMs] = [0, 0];
  /** Resolves to the heap after a collection, in MB. The collection is no task of the page's, and is not counted. */
  async function half(): Promise<number> {
    await longTasks.evaluate((durations) => durations.splice(0));
    sendingMs += await timed(async () => {
      const start = performance.now();
      const sends = [];
      for (let n = 0; n < PER_SECOND * SECONDS_PER_HALF; n++) {
        const early = start + (1000 * n) / PER_SECOND - performance.now();
        if (early > 0) await sleep(early);
        sends.push(sender.send(githubPayload(n)));
      }
      await Promise.all(sends);
    });
    await page.getByRole("heading", { name: `#${(await client.get()).last_seq}` }).waitFor();
    longest = Math.max(longest, ...(await longTasks.jsonValue()));
    await devTools.send("HeapProfiler.collectGarbage");
    return (await devTools.send("Runtime.getHeapUsage")).usedSize / 1e6;
  }

  const [early, late] = [await half(), await half()];
  printRow("Dashboard on 100,000, for 3 minutes", "at 180 s", "at 90 s", "result", "target");
  printRow("Hooks a second", "", "", (1000 * 2 * PER_SECOND * SECONDS_PER_HALF) / sendingMs);
  printJudged("Longest task, ms (0 if none reached 50)", ["", "", longest], "≤", 100);
  printJudged("MB of heap", [late, early, late / early], "≤", MAX_GROWTH);
}
