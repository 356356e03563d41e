import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright";
import { printJudged, printRow } from "../rig/table.ts";
import { median } from "../rig/timing.ts";
import { GITHUB_HEADERS, githubPayload, newEndpoint, openSender } from "../rig/traffic.ts";
import { startHookdiff } from "../rig/workers.ts";
import { openTab } from "./browser.ts";

const [WARM_UPS, ROUNDS] = [5, 41];
/** A person's pace. A burst is drawn in steps. */
const PAUSE_MS = 250;

/** The scripts that were asked for before anything was painted. */
async function gzippedScripts(page: Page): Promise<number> {
  const urls = await page.evaluate(() => {
    const [paint] = performance.getEntriesByName("first-contentful-paint") as [PerformanceEntry];
    const scripts = performance.getEntriesByType("resource").filter(({ name }) => name.endsWith(".js"));
    return scripts.filter(({ startTime }) => startTime < paint.startTime).map(({ name }) => name);
  });
  const sizes = await Promise.all(urls.map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length));
  return sizes.reduce((sum, size) => sum + size);
}

/** Runs in the page, so that one clock sees the send and the end of the frame that draws the change. */
async function sendAndSee({ url, n, init }: { url: string; n: number; init: RequestInit }): Promise<number> {
  const isShown = () => document.querySelector("[aria-label=Changes]")?.textContent?.includes(`→ ${n}`);
  const shown = new Promise<void>((resolve) => {
    const observer = new MutationObserver(() => isShown() && resolve(observer.disconnect()));
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  const start = performance.now();
  void fetch(url, init);
  await shown;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}

export async function measureDashboard(): Promise<void> {
  await using opened = new AsyncDisposableStack();
  const hookdiff = opened.use(await startHookdiff());
  const { url, slug } = await newEndpoint(hookdiff.url);
  await opened.use(openSender(url)).sendMany(2);
  const page = await openTab(opened);
  await page.goto(`${hookdiff.url}/${slug}`);
  await page.getByRole("region", { name: "Changes" }).waitFor();
  await sleep(PAUSE_MS);

  printRow("Dashboard", "hookdiff", "target");
  printJudged("KB of JavaScript before the first paint, gzipped", [(await gzippedScripts(page)) / 1000], "≤", 90);

  const times: number[] = [];
  for (let n = 3; times.length < WARM_UPS + ROUNDS; n++) {
    const init = { method: "POST", headers: GITHUB_HEADERS, body: githubPayload(n) };
    times.push(await page.evaluate(sendAndSee, { url, n, init }));
    await sleep(PAUSE_MS);
  }
  printJudged("ms from send to painted diff", [median(times.slice(WARM_UPS))], "≤", 50);
}
