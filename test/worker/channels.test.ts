import { evictDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createdChannelSchema } from "../../core/wire/alert.ts";
import { resendRequest, sendEmail } from "../../worker/email/send-email.ts";
import { Monitor } from "../../worker/monitor/monitor.ts";
import { destination, HOUR, MINUTE, monitored, skip, stopClock } from "./support/alerts.ts";
import { alerting, interceptCalls, outside, RECEIVER } from "./support/channels.ts";
import { range, refusal } from "./support/client.ts";
import { watchLog } from "./support/faults.ts";
import { hmac, OTHER_KEY } from "./support/signing.ts";

stopClock();
interceptCalls();

const WEBHOOK = { type: "webhook", url: RECEIVER };
const EMAIL = { type: "email", to: "ops@example.com" };
const ON_INCIDENTS = { type: "incident_opened", cooldown_minutes: 0 };
const HOSTED = { MODE: "hosted", ANONYMOUS_SENDING: "true" };
const RESEND = {
  ...HOSTED,
  RESEND_API_KEY: "re_1",
  EMAIL_FROM: "a@example.com",
  RESEND_BASE_URL: "http://127.0.0.1:9",
};

const test = (endpoint, bindings) => endpoint.post(`channels/${endpoint.channel.id}/test/`, { bindings });
const resultOf = async (endpoint) => (await endpoint.read("channels"))[0].last_result;
const eventually = (read) => expect.poll(read, { interval: 5, timeout: 20_000 });
const status =
  (code, body = null) =>
  () =>
    new Response(body, { status: code });

describe("a webhook channel", () => {
  it("signs its notices with a secret that is shown once, and stored sealed", async () => {
    const endpoint = await alerting(ON_INCIDENTS);
    const { secret, ...channel } = createdChannelSchema.strict().parse(endpoint.channel);
    const result = await test(endpoint);
    expect(result).toMatchObject({ ok: true, message: "127.0.0.1:9 answered 200." });
    expect(await endpoint.read("channels")).toEqual([{ ...channel, last_result: result }]);
    expect(await endpoint.inHub((_, { sql }) => sql.exec("SELECT * FROM channels").one().record)).not.toContain(secret);

    const [[{ url, redirect, headers, body }], [notice]] = [outside.calls, endpoint.notices()];
    const time = Date.now() / 1000;
    expect([url, redirect, headers["hookdiff-delivery-id"]]).toEqual([RECEIVER, "manual", notice.id]);
    expect(headers["hookdiff-signature"]).toBe(`t=${time},v1=${hmac(`${time}.${body}`, secret)}`);
    expect(notice).toMatchObject({
      type: "alert.test",
      text: "Test notice for Orders. This channel works.",
      dashboard_url: `http://localhost/${endpoint.slug}/alerts`,
    });
  });

  it.each([
    ["a redirect", status(302), {}, "127.0.0.1:9 answered 302."],
    ["no connection", () => Promise.reject(new Error("refused")), {}, "127.0.0.1:9 cannot be reached."],
    ["another deployment key", status(200), OTHER_KEY, "another DEPLOYMENT_KEY"],
    ["a private address once hosted", status(200), HOSTED, "only to public addresses"],
  ])("reports %s as its test's result", async (_, answer, bindings, words) => {
    outside.answer = answer;
    const result = await test(await alerting(ON_INCIDENTS), bindings);
    expect(result).toMatchObject({ ok: false, message: expect.stringContaining(words) });
  });

  it("follows the rules for targets", async () => {
    const endpoint = await monitored();
    await refusal(endpoint.ask("POST", "channels/", WEBHOOK, { bindings: HOSTED }), 400, "target_not_allowed");
    await refusal(endpoint.ask("POST", "channels/", { type: "email", to: "ops" }), 400, "invalid_settings");
  });
});

describe("channels", () => {
  it("are ten at most, and can be deleted", async () => {
    const endpoint = await monitored();
    const [{ id }] = await Promise.all(range(1, 10).map(() => endpoint.add("channels/", EMAIL)));
    await refusal(endpoint.ask("POST", "channels/", EMAIL), 409, "too_many_channels");
    expect((await endpoint.ask("DELETE", `channels/${id}/`)).status).toBe(204);
    await refusal(endpoint.ask("DELETE", `channels/${id}/`), 404, "channel_not_found");
    await refusal(endpoint.ask("POST", `channels/${id}/test/`), 404, "channel_not_found");
    expect([(await endpoint.read("channels")).length, await endpoint.alarmAt()]).toEqual([9, null]);
  });

  it("take ten tests an hour when hosted, and any number when local", async () => {
    const endpoint = await alerting(ON_INCIDENTS);
    for (const _ of range(1, 10)) await test(endpoint, HOSTED);
    skip(MINUTE);
    const refused = await endpoint.ask("POST", `channels/${endpoint.channel.id}/test/`, undefined, {
      bindings: HOSTED,
    });
    expect([refused.status, refused.headers.get("retry-after"), (await test(endpoint)).ok]).toEqual([
      429,
      "3540",
      true,
    ]);
    skip(HOUR - MINUTE);
    await test(endpoint, HOSTED);
  });
});

describe("a notice", () => {
  it("is tried four times under one id, across evictions, and keeps later ones behind it", async () => {
    const endpoint = await alerting({ type: "incident_opened" });
    outside.answer = status(500);
    await endpoint.die(destination());
    for (const [attempt, wait] of [0, MINUTE, 5 * MINUTE, 30 * MINUTE].entries()) {
      const dueAt = await endpoint.inHub(
        (_, { sql }) => sql.exec("SELECT due_at FROM notices ORDER BY seq").next().value.due_at,
      );
      expect(dueAt).toBe(Date.now() + wait);
      await endpoint.pass(wait);
      const message = `127.0.0.1:9 answered 500.${attempt < 3 ? " It will be tried again." : ""}`;
      await eventually(() => resultOf(endpoint)).toEqual({ at: new Date().toISOString(), ok: false, message });
      await evictDurableObject(endpoint.hub());
    }
    outside.answer = status(204);
    expect(await endpoint.after(0)).toEqual(["ok", ...Array(4).fill("fired 1"), "resolved 0"]);
    expect(new Set(outside.calls.map(({ body }) => body)).size).toBe(2);
  });

  it("to a channel that hangs holds up neither the alarm nor other channels, and is given up on", async () => {
    const endpoint = await alerting(ON_INCIDENTS, { type: "webhook", url: "http://127.0.0.1:9/hangs" });
    for (const _ of range(1, 4)) await endpoint.add("channels/", WEBHOOK);
    const timers = vi.spyOn(globalThis, "setTimeout");
    onTestFinished(() => timers.mockRestore());
    const hang = ({ signal }) => new Promise((_, reject) => signal.addEventListener("abort", reject));
    outside.answer = (request) => (request.url === RECEIVER ? new Response() : hang(request));
    await endpoint.die(destination());
    await endpoint.pass(0);
    await eventually(endpoint.waiting).toBe(3);
    expect(outside.calls).toHaveLength(3);
    await endpoint.pass(0);
    await eventually(endpoint.waiting).toBe(1);

    await endpoint.inHub(() => {
      for (const [expire] of timers.mock.calls.filter(([, ms]) => ms === 10_000).slice(0, 3)) expire();
    });
    await eventually(() => resultOf(endpoint)).toMatchObject({ message: expect.stringContaining("no answer in 10 s") });
  });

  it("waits among at most 50, which go with their channel", async () => {
    const endpoint = await alerting(ON_INCIDENTS);
    await endpoint.inHub((monitor) => {
      for (const seq of range(1, 55)) monitor.deliveryDied(destination(), seq, "", Date.now());
    });
    expect(await endpoint.waiting()).toBe(50);
    await endpoint.ask("DELETE", `channels/${endpoint.channel.id}/`);
    expect(await endpoint.waiting()).toBe(0);
  });

  it("that cannot be planned is logged, and fails no delivery", async () => {
    const [endpoint, log] = [await alerting(ON_INCIDENTS), watchLog()];
    await endpoint.inHub((monitor, storage) => {
      vi.spyOn(storage, "getAlarm").mockRejectedValueOnce(new Error("overloaded"));
      monitor.deliveryDied(destination(), 1, "", Date.now());
    });
    await eventually(() => log).toMatchObject([{ during: "monitor", reason: "overloaded" }]);
    expect(await endpoint.waiting()).toBe(1);
  });
});

describe("an e-mail", () => {
  const email = { to: "ops@example.com", subject: "One\r\nBcc: two", text: "a\n\x1b[2Jb\u202e", idempotencyKey: "k" };

  function watchConsole() {
    const spy = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => spy.mockRestore());
    return () => spy.mock.calls.join("\n");
  }

  it("is printed when local, with nothing that a terminal would obey", async () => {
    const printed = watchConsole();
    expect([(await sendEmail({ ...env, ...RESEND, MODE: "local" }, email)).ok, outside.calls]).toEqual([true, []]);
    expect(printed().split("\n").slice(1)).toEqual([
      "  | To: ops@example.com",
      "  | Subject: One\\u000d\\u000aBcc: two",
      "  |",
      "  | a",
      "  | \\u001b[2Jb\\u202e",
    ]);
  });

  it("that is printed holds no slug", async () => {
    const [endpoint, printed] = [await alerting(ON_INCIDENTS, EMAIL), watchConsole()];
    await endpoint.ask("PATCH", "", { name: null });
    await endpoint.die(destination(`copy of ${endpoint.slug}`));
    await endpoint.after(0);
    expect(printed()).toContain(`Subject: [hookdiff] Incident opened is firing on endpoint ${endpoint.id.slice(0, 8)}`);
    expect(printed()).not.toContain(endpoint.slug);
  });

  it("is addressed to Resend, as plain text with its key", async () => {
    const request = resendRequest({ ...RESEND, RESEND_BASE_URL: undefined }, email);
    expect([request.method, request.url]).toEqual(["POST", "https://api.resend.com/emails"]);
    expect(Object.fromEntries(request.headers)).toMatchObject({ authorization: "Bearer re_1", "idempotency-key": "k" });
    expect(await request.json()).toEqual({
      from: "a@example.com",
      to: [email.to],
      subject: "One Bcc: two",
      text: email.text,
    });
  });

  it.each([
    [{ RESEND_API_KEY: "" }, status(200), false, /sets RESEND_API_KEY and EMAIL_FROM/],
    [{ EMAIL_FROM: undefined }, status(200), false, /sets RESEND_API_KEY and EMAIL_FROM/],
    [{ RESEND_API_KEY: "a\nb" }, status(200), false, /is malformed/],
    [
      {},
      status(403, '{"name":"validation_error","message":"private"}'),
      false,
      /^Resend answered 403 \(validation_error\)\.$/,
    ],
    [{}, status(429), true, /^Resend answered 429\.$/],
    [{}, status(503, "<html>"), true, /503/],
  ])("that fails says why, and whether to try again (%#)", async (bindings, answer, retryable, words) => {
    outside.answer = answer;
    const message = expect.stringMatching(words);
    expect(await sendEmail({ ...RESEND, ...bindings }, email)).toEqual({ ok: false, retryable, message });
  });

  it("links to the dashboard when hosted, and an endpoint sends 50 a day", async () => {
    const endpoint = await alerting(ON_INCIDENTS, EMAIL);
    const notify = (count) =>
      endpoint.inHub(async (_, storage) => {
        const hosted = new Monitor({ env: { ...env, ...RESEND }, storage, tellOwners() {} });
        for (const seq of range(1, count)) {
          hosted.deliveryDied(destination(), seq, "", Date.now());
          await hosted.resume(Date.now());
          while (storage.sql.exec("SELECT 1 FROM notices").toArray().length > 0) await scheduler.wait(1);
        }
      });
    await notify(51);
    expect([outside.calls.length, (await resultOf(endpoint)).message]).toEqual([
      50,
      expect.stringContaining("50 e-mails"),
    ]);
    expect(JSON.parse(outside.calls[0].body).text).toContain(`http://localhost/${endpoint.slug}/alerts`);
  });
});
