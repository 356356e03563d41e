import { runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { beforeEach, expect, vi } from "vitest";
import { newEndpoint } from "./client.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Midnight, and so far ahead that no alarm goes off unless a test runs it. */
export const START = Date.UTC(2100, 0, 1);

export const skip = (ms) => vi.setSystemTime(Date.now() + ms);

export function stopClock() {
  beforeEach(() => {
    vi.setSystemTime(START);
    return () => vi.useRealTimers();
  });
}

export const destination = (label = "app.example") => ({ id: crypto.randomUUID(), label });

export async function monitored(settings) {
  const endpoint = await newEndpoint(settings);
  const inHub = (action) => runInDurableObject(endpoint.hub(), (hub, { storage }) => action(hub.monitor(), storage));
  const ask = (method, path, json, options) => endpoint.api(path, { method, key: endpoint.key, json, ...options });
  async function answer(status, ...request) {
    const response = await ask(...request);
    expect(response.status).toBe(status);
    return response.json();
  }
  return {
    ...endpoint,
    inHub,
    ask,
    add: (path, json, options) => answer(201, "POST", path, json, options),
    change: (id, json) => answer(200, "PATCH", `alerts/${id}/`, json),
    post: (path, options) => answer(200, "POST", path, undefined, options),
    alarmAt: () => inHub((_, storage) => storage.getAlarm()),
    /** One attempt for each letter: "+" succeeds and "-" fails. */
    attempts: (to, outcomes, durationMs = 10) =>
      inHub((monitor) => {
        for (const each of outcomes) monitor.attempted(to, { ok: each === "+", durationMs }, Date.now());
      }),
    die: (to, count = 1) =>
      inHub((monitor) => {
        for (let seq = 1; seq <= count; seq++) monitor.deliveryDied(to, seq, "The target answered 500.", Date.now());
      }),
    /** Moves the clock, and runs the alarm if it is due by then. */
    async pass(ms) {
      skip(ms);
      if (((await this.alarmAt()) ?? Number.POSITIVE_INFINITY) <= Date.now()) await runDurableObjectAlarm(this.hub());
    },
  };
}
