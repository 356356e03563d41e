import { setTimeout as sleep } from "node:timers/promises";
import { RUNTIME_HEADER } from "./relay.ts";

const INTERVAL_MS = 60_000;

/** Stands in for Cloudflare's cron, now and for as long as the process lives. The relay lets no client ask this way. */
export async function keepSweeping(workerUrl: () => Promise<URL>): Promise<never> {
  const headers = { [RUNTIME_HEADER]: JSON.stringify({ sweep: true }) };
  for (;;) {
    // The Worker logs its own failures, and a runtime that is restarting is asked again in a minute.
    const sweeping = workerUrl().then((url) => fetch(url, { method: "POST", headers }));
    await Promise.allSettled([sweeping, sleep(INTERVAL_MS, undefined, { ref: false })]);
  }
}
