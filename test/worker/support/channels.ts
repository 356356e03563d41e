import { beforeEach, expect, vi } from "vitest";
import { noticeSchema } from "../../../core/wire/alert.ts";
import { monitored } from "./alerts.ts";

export const RECEIVER = "http://127.0.0.1:9/notices?token=1";

/** The calls that the Worker has made in this test, and what answers them. None leaves the process. */
export const outside = { calls: [], answer: undefined };

export function interceptCalls() {
  beforeEach(() => {
    Object.assign(outside, { calls: [], answer: () => new Response("ok") });
    const spy = vi.spyOn(globalThis, "fetch").mockImplementation(async (request) => {
      const { url, redirect, headers } = request;
      outside.calls.push({ url, redirect, headers: Object.fromEntries(headers), body: await request.text() });
      return outside.answer(request);
    });
    return () => spy.mockRestore();
  });
}

const brief = ({ type, reminder, value }) => `${reminder ? "reminded" : type.slice("alert.".length)} ${value}`;

/** An endpoint with one channel and one rule. */
export async function alerting(settings, channelSettings = { type: "webhook", url: RECEIVER }) {
  const endpoint = await monitored({ name: "Orders" });
  const channel = await endpoint.add("channels/", channelSettings);
  const rule = await endpoint.add("alerts/", settings);
  const notices = () => outside.calls.map(({ body }) => noticeSchema.strict().parse(JSON.parse(body)));
  const waiting = () => endpoint.inHub((_, { sql }) => sql.exec("SELECT count(*) AS n FROM notices").one().n);
  let seen = 0;
  return {
    ...endpoint,
    channel,
    rule,
    notices,
    waiting,
    calls: () => outside.calls,
    /** Lets time pass and the outbox empty. Gives the rule's state, and then each new notice. */
    async after(ms) {
      await endpoint.pass(ms);
      await expect.poll(() => endpoint.pass(0).then(waiting), { interval: 5, timeout: 20_000 }).toBe(0);
      const fresh = notices().slice(seen);
      seen += fresh.length;
      return [(await endpoint.read("alerts"))[0].state, ...fresh.map(brief)];
    },
  };
}
