import { env } from "cloudflare:workers";
import { onTestFinished, vi } from "vitest";

/** The real database, with `batch(run, attempt)` deciding what becomes of each batch. */
export function databaseWith(batch) {
  let attempt = 0;
  return {
    prepare: (query) => env.DB.prepare(query),
    batch: (statements) => batch(() => env.DB.batch(statements), ++attempt),
  };
}

/** The real objects, with `intercept(run, method)` deciding what becomes of each call. */
export function hubsWith(intercept) {
  const method =
    (name, key) =>
    (...args) =>
      intercept(() => env.HUBS.getByName(name)[key](...args), key);
  return { getByName: (name) => new Proxy({}, { get: (_, key) => method(name, key) }) };
}

export const lostHandOffs = { HUBS: hubsWith(async () => {}) };

/** Sends a hook, and gives a function that makes its hand-off. */
export async function sendHeld(endpoint, body = "{}") {
  const held = [];
  await endpoint.send(body, { bindings: { HUBS: hubsWith(async (run) => held.push(run)) } });
  return held[0];
}

/** Makes the real database fail, for the Durable Objects too, while `action` runs. */
export async function withoutRequestsTable(action) {
  await env.DB.exec("ALTER TABLE requests RENAME TO hidden");
  try {
    await action();
  } finally {
    await env.DB.exec("ALTER TABLE hidden RENAME TO requests");
  }
}

/** The lines that the Worker logs from now until the test ends. */
export function watchLog() {
  const lines = [];
  const spy = vi.spyOn(console, "error").mockImplementation((line) => lines.push(JSON.parse(line)));
  onTestFinished(() => spy.mockRestore());
  return lines;
}
