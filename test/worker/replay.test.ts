import { env } from "cloudflare:workers";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { sendToTarget } from "../../worker/replay/send.ts";
import { resign } from "../../worker/signatures/resign.ts";
import { MIB, newEndpoint, noise, range, refusal, streamOf } from "./support/client.ts";
import { hmac, signed, signingEndpoint } from "./support/signing.ts";

// Nothing here leaves the process. test/e2e/providers.test.ts replays to a real receiver.
const url = "https://app.example/in?a=1";
let sent;
let answer;

beforeEach(() => {
  sent = [];
  answer = () => new Response(null, { status: 204 });
  const spy = vi.spyOn(globalThis, "fetch").mockImplementation(async (request) => {
    const { url, method, redirect, headers } = request;
    sent.push({
      url,
      method,
      redirect,
      headers: Object.fromEntries(headers),
      body: Buffer.from(await request.arrayBuffer()),
    });
    return answer(request);
  });
  return () => spy.mockRestore();
});

const replay = (endpoint, json = {}, options = {}) =>
  endpoint.api("requests/1/replay/", { key: endpoint.key, json: { url, ...json }, ...options });

async function holding(body, options = {}, pending = newEndpoint()) {
  const endpoint = await pending;
  await endpoint.send(body, options);
  return endpoint;
}

describe("a replay", () => {
  it.each([0, 10, 2 * MIB + 1])("sends exactly the %i bytes, and gives the target's answer", async (size) => {
    const headers = { "x-a": "1", host: "old", connection: "X-Hop", "x-hop": "1", "content-encoding": "other" };
    const endpoint = await holding(noise(size), { method: "PUT", suffix: "own?b=2", headers });
    answer = () =>
      new Response("moved", {
        status: 302,
        headers: [
          ["set-cookie", "a"],
          ["set-cookie", "b"],
        ],
      });
    const result = await (await replay(endpoint)).json();
    expect(result).toMatchObject({
      status: 302,
      headers: { "set-cookie": "a, b" },
      body: "moved",
      body_truncated: false,
    });
    const [{ body, ...head }] = sent;
    expect(head).toEqual({
      url,
      method: "PUT",
      redirect: "manual",
      headers: { "x-a": "1", "content-encoding": "other" },
    });
    expect(body.equals(noise(size))).toBe(true);
  });

  it("takes edits, and signs the edited body", async () => {
    const headers = { "x-a": "1", "x-b": "2", "content-encoding": "gzip" };
    const endpoint = await holding(noise(5), { headers }, signingEndpoint());
    await replay(endpoint, {
      method: "patch",
      headers: { "X-A": null, "X-B": "3", Upgrade: "h2c" },
      body: "é",
      resign: true,
    });
    expect(sent[0].headers).toEqual({ "x-b": "3", ...signed("é").headers });
    expect([sent[0].method, String(sent[0].body)]).toEqual(["PATCH", "é"]);
  });

  it.each([
    [{ url: "ftp://app.example/" }, "invalid_replay"],
    [{ headers: { a: 1 } }, "invalid_replay"],
    [{ url: "https://user:word@app.example/" }, "cannot_replay"],
    [{ method: "GET" }, "cannot_replay"],
    [{ method: "INVENTED" }, "cannot_replay"],
    [{ resign: true }, "cannot_sign"],
  ])("with %j sends nothing", async (json, code) => {
    await refusal(replay(await holding("{}"), json), 400, code);
    expect(sent).toEqual([]);
  });

  it("is for the owner, as signing is", async () => {
    const endpoint = await holding("{}");
    for (const path of ["requests/1/replay/", "sign/"])
      await refusal(endpoint.api(path, { json: { url } }), 401, "key_required");
  });

  it("cuts a long reply between characters, and keeps the start of a broken one", async () => {
    const endpoint = await holding("{}");
    answer = () => new Response("€".repeat(100_000));
    expect(await (await replay(endpoint)).json()).toMatchObject({ body: "€".repeat(87_381), body_truncated: true });
    answer = () => new Response(streamOf("start", new Error("Cut.")));
    expect(await (await replay(endpoint)).json()).toMatchObject({ status: 200, body: "start", body_truncated: true });
  });

  it("reads the answer in its declared charset, and shows what it can of one that is no text", async () => {
    const endpoint = await holding("{}");
    const bodies = [];
    for (const headers of [{ "content-type": "text/plain; charset=iso-8859-1" }, {}]) {
      answer = () => new Response(Buffer.from("café", "latin1"), { headers });
      bodies.push((await (await replay(endpoint)).json()).body);
    }
    expect(bodies).toEqual(["café", "caf\ufffd"]);
  });

  it("tells an unreachable target from a silent one", async () => {
    answer = () => Promise.reject(new Error("Network connection lost."));
    expect(await refusal(replay(await holding("{}")), 502, "target_unreachable")).toContain(
      "https://app.example cannot be reached",
    );
    answer = async ({ signal }) => {
      if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
      throw signal.reason;
    };
    const request = { url, method: "GET", headers: {}, body: new Uint8Array() };
    await expect(sendToTarget(request, 1)).rejects.toMatchObject({ status: 504, code: "target_timeout" });
  });

  it("when hosted needs a public target, and is limited for each endpoint", async () => {
    const hosted = { bindings: { MODE: "hosted", ANONYMOUS_SENDING: "true" } };
    const endpoint = await holding("{}");
    await refusal(replay(endpoint, { url: "http://localhost/" }, hosted), 400, "target_not_allowed");
    const answers = await Promise.all(range(1, 32).map(() => replay(endpoint, {}, hosted)));
    const refused = answers.filter(({ status }) => status !== 200);
    expect([sent.length, refused.length]).toEqual([30, 2]);
    expect(refused[0].headers.get("retry-after")).toMatch(/^[1-9]\d?$/);
    await refusal(refused[0], 429, "rate_limited");
    expect((await replay(await holding("{}"), {}, hosted)).status).toBe(200);
  });
});

describe("signing", () => {
  const sign = (endpoint, json) => endpoint.api("sign/", { key: endpoint.key, json: { url, ...json } });

  it.each([
    [{}, "", {}],
    [{ body_base64: btoa("new"), headers: { "X-A": "1" } }, "new", { "x-a": "1" }],
    [{ request: 1 }, "old", { "x-old": "1" }],
    [{ request: 1, headers: { "X-A": "1" } }, "old", { "x-a": "1" }],
  ])("%j gives every header, and no body", async (input, body, headers) => {
    const endpoint = await holding(Buffer.from("old"), { headers: { "x-old": "1", host: "a" } }, signingEndpoint());
    const expected = { url, headers: { ...headers, ...signed(body).headers }, body_base64: null };
    expect(await (await sign(endpoint, input)).json()).toEqual(expected);
  });

  it("does not pass off a fault of its own as the caller's", async () => {
    const { id } = await signingEndpoint();
    const endpoint = await env.DB.prepare("SELECT id, signature FROM endpoints WHERE id = ?").bind(id).first();
    expect(() => resign(env, endpoint, { url, method: "POST", headers: {}, body: null }, 0)).toThrow(TypeError);
  });

  it("gives the body where the signature changes it, or says why it cannot sign", async () => {
    const endpoint = await holding(noise(MIB), {}, signingEndpoint({ provider: "linear" }));
    const input = { body_base64: btoa("{}"), headers: { "content-length": "2" } };
    const { headers, body_base64 } = await (await sign(endpoint, input)).json();
    expect(atob(body_base64)).toMatch(/^{"webhookTimestamp":\d+}$/);
    expect(headers).toEqual({ "linear-signature": hmac(atob(body_base64)) });
    expect(await refusal(sign(endpoint, {}), 400, "cannot_sign")).toContain("JSON object");
    expect(await refusal(sign(endpoint, { request: 1 }), 400, "cannot_sign")).toContain("too large");
    await refusal(sign(endpoint, { request: 1, method: "PUT" }), 400, "invalid_signing");
  });
});
