import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ApiError } from "../../../core/client/api-error.ts";
import { openLiveStream } from "../../../core/client/live-stream.ts";
import { ExactNumber } from "../../../core/json/exact-number.ts";
import { PING, PONG } from "../../../core/wire/heartbeat.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
const refusal = (status) => new ApiError(status, { error: "No.", code: "no" });

class ScriptedSocket extends EventTarget {
  send = vi.fn();
  close = vi.fn(() => this.emit("close"));
  emit = (type, data) => this.dispatchEvent(new MessageEvent(type, { data }));
}

async function start({ before = () => {}, ...options } = {}) {
  const sockets = [];
  const messages = [];
  const statuses = [];
  const stream = openLiveStream({
    async connect() {
      await before();
      sockets.push(new ScriptedSocket());
      return sockets.at(-1);
    },
    onMessage: (message) => messages.push(message),
    onStatus: (status) => statuses.push(status),
    random: () => 0,
    ...options,
  });
  await pass(0);
  return { stream, sockets, messages, statuses };
}

test("messages arrive with every digit", async () => {
  const { sockets, messages, statuses } = await start();
  sockets[0].emit("open");
  sockets[0].emit("message", '{"type":"later","id":9007199254740993}');
  expect(statuses).toEqual([{ state: "open" }]);
  expect(messages).toEqual([{ type: "later", id: new ExactNumber("9007199254740993") }]);
});

test.each([
  [0, [1000, 2000, 4000, 8000, 16_000, 20_000, 20_000]],
  [1, [1500, 3000, 6000, 12_000, 24_000, 30_000, 30_000]],
])("with jitter %i, a server that accepts and drops is retried ever more slowly", async (jitter, delays) => {
  const { sockets, statuses } = await start({ random: () => jitter });
  for (const [attempt, delayMs] of delays.entries()) {
    sockets[attempt].emit("open");
    sockets[attempt].emit("message", PONG);
    sockets[attempt].emit("error");
    expect(statuses.slice(attempt * 2)).toEqual([{ state: "open" }, { state: "waiting", delayMs }]);
    await pass(delayMs - 1);
    expect(sockets).toHaveLength(attempt + 1);
    await pass(1);
  }
});

test("a link that has held resets the back-off, and one that goes silent is replaced", async () => {
  const { sockets, statuses } = await start();
  sockets[0].emit("close");
  await pass(1000);
  sockets[1].emit("open");
  await pass(15_000);
  sockets[1].emit("message", PONG);
  await pass(24_999);
  expect(sockets[1].send.mock.calls).toEqual([[PING], [PING]]);
  expect(sockets[1].close).not.toHaveBeenCalled();
  await pass(1);
  expect(sockets[1].close).toHaveBeenCalled();
  expect(statuses.at(-1)).toEqual({ state: "waiting", delayMs: 1000 });
});

test("a message that cannot be read replaces the socket, so that nothing is skipped", async () => {
  const { sockets, messages, statuses } = await start();
  sockets[0].emit("message", '{"type":');
  sockets[0].emit("message", PONG);
  expect(messages).toEqual([]);
  expect(statuses).toEqual([{ state: "waiting", delayMs: 1000 }]);
});

test("a nudge pings an open link once, and cuts a wait short", async () => {
  const { stream, sockets } = await start();
  sockets[0].emit("open");
  stream.nudge();
  stream.nudge();
  expect(sockets[0].send.mock.calls).toEqual([[PING]]);
  sockets[0].emit("close");
  stream.nudge();
  await pass(0);
  expect(sockets).toHaveLength(2);
});

test.each([401, 403, 404, 410])("a %i is final", async (status) => {
  const { statuses } = await start({ before: () => Promise.reject(refusal(status)) });
  expect(statuses).toEqual([{ state: "refused", error: refusal(status) }]);
  expect(vi.getTimerCount()).toBe(0);
});

test.each([refusal(0), refusal(503), new Error("Other.")])("any other failure is retried (%#)", async (error) => {
  const before = vi.fn().mockRejectedValueOnce(error);
  const { sockets } = await start({ before, random: undefined });
  await pass(1500);
  expect(sockets).toHaveLength(1);
});

test("an attempt that hangs is given up, and its late socket is closed", async () => {
  const hung = Promise.withResolvers();
  const { sockets, statuses } = await start({ before: vi.fn().mockReturnValueOnce(hung.promise) });
  await pass(11_000);
  hung.resolve();
  await pass(0);
  expect(sockets.map(({ close }) => close.mock.calls.length)).toEqual([0, 1]);
  expect(statuses).toEqual([{ state: "waiting", delayMs: 1000 }]);
});

test("after close, nothing is reported and nothing is left running", async () => {
  const pending = Promise.withResolvers();
  const connecting = await start({ before: () => pending.promise });
  const connected = await start();
  for (const { stream } of [connecting, connected]) stream.close();
  pending.reject(refusal(404));
  connected.sockets[0].emit("open");
  await pass(0);
  expect([...connecting.statuses, ...connected.statuses]).toEqual([]);
  expect(connected.sockets[0].close).toHaveBeenCalled();
  expect(vi.getTimerCount()).toBe(0);
});
