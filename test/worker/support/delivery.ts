import { env } from "cloudflare:workers";
import { beforeEach, expect, onTestFinished, vi } from "vitest";
import { deliverySchema } from "../../../core/wire/delivery.ts";
import { destinationSchema, destinationWithSecretSchema } from "../../../core/wire/destination.ts";
import { newEndpoint } from "./client.ts";

const targets = new Map();

/** Stands in for the network, so that nothing leaves the process. test/e2e/delivery.test.ts has a real receiver. */
export function mockTargets() {
  beforeEach(() => {
    const spy = vi.spyOn(globalThis, "fetch").mockImplementation(async (request) => {
      const target = targets.get(new URL(request.url).host);
      const { url, method, redirect, signal } = request;
      const body = Buffer.from(await request.arrayBuffer());
      const sent = { url, method, redirect, headers: Object.fromEntries(request.headers), body, at: Date.now() };
      target.sent.push(sent);
      // A promise must be settled by the object that made it, so the test's word is polled for.
      while (target.holds(sent)) await scheduler.wait(5, { signal });
      const answer = await target.answer(sent, signal);
      return typeof answer === "number" ? new Response(null, { status: answer }) : answer;
    });
    return () => spy.mockRestore();
  });
}

/** `answer` gives a status or a response, once `holds` is false. Both can be replaced at any time. */
export function newTarget(answer = () => 204) {
  const host = `${crypto.randomUUID()}.example`;
  const target = { url: `https://${host}/in`, sent: [], answer, holds: () => false };
  target.bodies = () => target.sent.map(({ body }) => String(body));
  targets.set(host, target);
  return target;
}

export const eventually = (read) => expect.poll(read, { interval: 10, timeout: 15_000 });

/** An endpoint that is deleted with the test, so that no courier works on into the next. */
export async function deliveringEndpoint(settings) {
  const endpoint = await newEndpoint(settings);
  const ask = (method, path, json, options) => endpoint.api(path, { key: endpoint.key, method, json, ...options });
  const deliveries = async (query = "") =>
    deliverySchema
      .strict()
      .array()
      .parse(await endpoint.read(`deliveries/${query}`))
      .reverse();
  onTestFinished(() => endpoint.hub().endpointDeleted());

  async function add(given = {}, target = newTarget()) {
    const response = await ask("POST", "destinations/", { url: target.url, ...given });
    expect(response.status).toBe(201);
    const created = destinationWithSecretSchema.strict().parse(await response.json());
    const path = `destinations/${created.id}/`;
    const own = () => deliveries(`?destination_id=${created.id}&limit=1000`);
    const statuses = async () => (await own()).map(({ status }) => status);
    return {
      ...created,
      path,
      target,
      statuses,
      own,
      courier: () => env.COURIERS.getByName(created.id),
      read: async () => destinationSchema.strict().parse(await endpoint.read(path)),
      async change(changes) {
        const changed = await ask("PATCH", path, changes);
        expect(changed.status).toBe(200);
        return changed.json();
      },
      /** Waits until its deliveries, oldest first, have these statuses, and gives them. */
      async reach(...wanted) {
        await eventually(statuses).toEqual(wanted.flat());
        return own();
      },
    };
  }
  return { ...endpoint, ask, deliveries, add };
}

export async function withDestination(settings, answer) {
  const endpoint = await deliveringEndpoint();
  const destination = await endpoint.add(settings, newTarget(answer));
  return { endpoint, destination, target: destination.target };
}

export const times = (count, status) => Array(count).fill(status);
