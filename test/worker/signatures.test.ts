import { env } from "cloudflare:workers";
import { generateKeyPairSync, sign } from "node:crypto";
import { describe, expect, it } from "vitest";
import { call, fill, MIB, newEndpoint, noise, refusal, streamOf } from "./support/client.ts";
import { databaseWith, hubsWith, watchLog } from "./support/faults.ts";
import {
  change,
  exchange,
  hmac,
  OTHER_KEY,
  patch,
  publicKeyOf,
  SECRET,
  signed,
  signingEndpoint,
  verdicts,
} from "./support/signing.ts";
import { connect } from "./support/socket.ts";

const github = (more) => ({ signature: { provider: "github", ...more } });
const statusUnder = async (endpoint, secret) => (await endpoint.capture("{}", signed("{}", secret))).signature.status;
const rowOf = ({ id }) => env.DB.prepare("SELECT * FROM endpoints WHERE id = ?").bind(id).first();

describe("a secret", () => {
  it("is kept exactly, sealed for its endpoint alone, never shown, and removed with the endpoint", async () => {
    const secret = "\ufeff päss \n";
    const [endpoint, other] = [await signingEndpoint({ secret }), await signingEndpoint()];
    expect([await statusUnder(endpoint, secret), await statusUnder(endpoint, "päss")]).toEqual(["valid", "invalid"]);
    expect(endpoint.signature).toEqual({ provider: "github", on_invalid: "flag", previous_secret_expires_at: null });
    const row = await rowOf(endpoint);
    expect(JSON.stringify([row, endpoint, await endpoint.read()])).not.toContain("päss");
    await env.DB.prepare("UPDATE endpoints SET signature = ? WHERE id = ?").bind(row.signature, other.id).run();
    expect(await statusUnder(other, secret)).toBe("unchecked");
    await endpoint.api("", { method: "DELETE", key: endpoint.key });
    expect((await rowOf(endpoint)).signature).toBeNull();
  });

  it("is generated and shown once, and stays through other changes until it is removed", async () => {
    const endpoint = await newEndpoint(github({ generate: true, on_invalid: "reject" }));
    expect(await statusUnder(endpoint, endpoint.generated_secret)).toBe("valid");
    const { generated_secret } = await change(endpoint, github({ generate: true }));
    for (const settings of [{ name: "a" }, github(), { signature: { provider: "meta" } }]) {
      const changed = await change(endpoint, settings);
      expect([changed.generated_secret, changed.signature.on_invalid]).toEqual([undefined, "reject"]);
      expect(await statusUnder(endpoint, generated_secret)).toBe("valid");
    }
    await change(endpoint, { signature: null });
    expect(await statusUnder(endpoint, "any")).toBe("unchecked");
  });

  it("overlaps with the one before for as long as asked, under the same provider", async () => {
    const endpoint = await signingEndpoint();
    const rotate = (secret, more) => change(endpoint, github({ secret, overlap_seconds: 60, ...more }));
    const { signature } = await rotate("second");
    expect((await change(endpoint, github())).signature).toEqual(signature);
    expect([await statusUnder(endpoint, SECRET), await statusUnder(endpoint, "second")]).toEqual(["valid", "valid"]);
    const expire = "UPDATE endpoints SET signature = json_set(signature, '$.previous.expires_at', 1) WHERE id = ?";
    await env.DB.prepare(expire).bind(endpoint.id).run();
    expect(await statusUnder(endpoint, SECRET)).toBe("invalid");
    expect((await endpoint.read()).signature.previous_secret_expires_at).toBeNull();

    await rotate("third");
    await change(endpoint, github({ overlap_seconds: 0 }));
    expect(await statusUnder(endpoint, "second")).toBe("invalid");
    await rotate("fourth", { provider: "meta" });
    expect(await statusUnder(endpoint, "third")).toBe("invalid");
  });

  it.each([
    [{ provider: "github" }, "needs a secret"],
    [{ provider: "github", secret: "a", generate: true }, "along with a secret"],
    [{ provider: "github", secret: "\ud800" }, "well-formed"],
    [{ provider: "discord", generate: true }, "its own keys"],
    [{ provider: "discord", secret: "abc" }, "not a public key"],
  ])("is refused as %j", async (signature, sentence) => {
    expect(await refusal(call("/api/endpoints/", { json: { signature } }), 400, "invalid_settings")).toContain(
      sentence,
    );
  });

  it.each([
    [{ DEPLOYMENT_KEY: undefined }, "misconfigured"],
    [OTHER_KEY, "secret_unreadable"],
  ])("that cannot be read under %j loses no hook", async (bindings, code) => {
    const endpoint = await signingEndpoint();
    await statusUnder(endpoint, SECRET);
    const { signature } = await endpoint.capture("{}", { ...signed("{}"), bindings });
    expect(signature).toEqual({ status: "unchecked", reason: expect.stringContaining("DEPLOYMENT_KEY") });
    await change(endpoint, github({ on_invalid: "reject" }), { bindings });
    await refusal(endpoint.send("{}", { ...signed("{}"), bindings }), 503, code);
    await refusal(patch(endpoint, { signature: { provider: "meta" } }, { bindings }), 503, code);
    await refusal(
      endpoint.api("sign/", { key: endpoint.key, json: { url: "http://localhost/" }, bindings }),
      503,
      code,
    );
    expect(await verdicts(endpoint)).toEqual(["valid", "unchecked"]);
  });
});

describe("a hook", () => {
  it.each([100, 2 * MIB + 1])("of %i bytes is verified over exactly those", async (size) => {
    const [endpoint, body] = [await signingEndpoint(), noise(size)];
    for (const sent of [body, Buffer.concat([body, Buffer.alloc(1)])]) await endpoint.send(sent, signed(body));
    expect(await verdicts(endpoint)).toEqual(["valid", "invalid"]);
  });

  it("is verified under SendGrid's ECDSA key, which no other provider inherits", async () => {
    const pair = generateKeyPairSync("ec", { namedCurve: "P-256" });
    const endpoint = await signingEndpoint({ provider: "sendgrid", secret: publicKeyOf(pair).toString("base64") });
    const headers = {
      "x-twilio-email-event-webhook-timestamp": "1",
      "x-twilio-email-event-webhook-signature": sign("sha256", Buffer.from("1[]"), pair.privateKey).toString("base64"),
    };
    for (const body of ["[]", "[1]"]) await endpoint.send(body, { headers });
    expect(await verdicts(endpoint)).toEqual(["valid", "invalid"]);
    await refusal(patch(endpoint, github()), 400, "invalid_settings");
  });

  it("under reject gets 401, is kept and marked, and teaches no shape", async () => {
    const endpoint = await signingEndpoint({ on_invalid: "reject" }, { json_only: true, response: { fail_first: 1 } });
    for (const body of ['{"forged":1}', "text", noise(MIB)]) {
      const { status, text, stored } = await exchange(endpoint, body, signed(body, "wrong"));
      expect([status, JSON.parse(text).code]).toEqual([401, "signature_rejected"]);
      expect(stored).toMatchObject({ rejected: true, response_status: 401, body_size: body.length });
    }
    expect(await endpoint.read("shapes/")).toEqual([]);
    await refusal(endpoint.send("text", signed("text")), 400, "json_required");
    expect(await exchange(endpoint, "{}", signed("{}"))).toMatchObject({ status: 500, stored: { rejected: false } });
  });

  it("is rejected when padded past what can be checked, and its reason is bounded", async () => {
    const endpoint = await signingEndpoint({ provider: "twilio", on_invalid: "reject" });
    const headers = { "x-twilio-signature": "AAAA" };
    const padded = await exchange(endpoint, noise(MIB), { headers });
    expect(padded).toMatchObject({ status: 401, stored: { signature: { status: "unchecked" } } });
    const { stored } = await exchange(endpoint, "a=1", { headers, suffix: "x".repeat(9000) });
    expect(stored.signature.reason).toHaveLength(600);
  });

  it("is judged by a setting made while it was uploading", async () => {
    const endpoint = await newEndpoint();
    const body = streamOf(
      noise(2 * MIB),
      () => change(endpoint, github({ secret: SECRET, on_invalid: "reject" })),
      "end",
    );
    expect((await endpoint.send(body)).status).toBe(401);
  });

  it("gets 503 if the settings change before every commit", async () => {
    const endpoint = await newEndpoint();
    const DB = databaseWith(async (run) => (await change(endpoint, github({ generate: true }))) && run());
    await refusal(endpoint.send("{}", { bindings: { DB } }), 503, "unavailable");
    expect(await verdicts(endpoint)).toEqual([]);
  });
});

describe("a reader", () => {
  it("learns neither a reason nor a secret header, by any route", async () => {
    const endpoint = await signingEndpoint({ provider: "gitlab" });
    const [live, owners] = [await connect(endpoint), await connect(endpoint, "", { key: endpoint.key })];
    const headers = { "x-gitlab-token": "hunter2", "x-hook-secret": "hunter2", "x-other": "kept" };
    await endpoint.send('{"a":1}', { headers });
    const reply = { target: "t", status: 200, error: null, duration_ms: 1, body: "", body_truncated: false };
    await endpoint.api("requests/1/reply/", {
      method: "PUT",
      json: { ...reply, headers: { "X-Hook-Secret": "hunter2" } },
    });
    const late = await connect(endpoint, "?after=0");
    for (const socket of [live, owners, late]) await socket.seen(1);
    const stream = (await endpoint.api("stream/?after=0")).body.pipeThrough(new TextDecoderStream());
    let events = "";
    for await (const text of stream) {
      events += text;
      if (events.includes("request.received")) break;
    }
    const paths = ["requests/", "requests/1/", "requests/?view=summary", "requests/?q=kept", "history/?path=a"];
    const texts = await Promise.all(paths.map(async (path) => (await endpoint.api(path)).text()));
    for (const text of [...texts, events, live.texts[0], late.texts[0]]) {
      expect(text).toContain('"seq":1');
      expect(text).not.toMatch(/hunter2|does not match/);
    }
    expect(owners.texts[0]).toMatch(/does not match.*hunter2/);
    for (const search of ["q=hunter2", 'filter={"@headers.x-gitlab-token":"hun*"}']) {
      expect(await (await endpoint.api(`requests/?${search}`)).json()).toEqual([]);
      expect(await endpoint.read(`requests/?${search}`)).toHaveLength(1);
    }
  });
});

describe("setting a secret", () => {
  it("checks the latest hundred again, changes only their verdicts, and says so", async () => {
    const endpoint = await signingEndpoint({ secret: "wrong", on_invalid: "reject" });
    await endpoint.send("{}", signed("{}"));
    await fill(endpoint, 101);
    await endpoint.send(noise(MIB), signed(noise(MIB)));
    const socket = await connect(endpoint);
    await change(endpoint, github({ secret: SECRET }));
    expect(await verdicts(endpoint)).toEqual(["invalid", "unchecked", ...Array(100).fill("valid")]);
    expect(await endpoint.read("requests/102/")).toMatchObject({ rejected: true, signature: { reason: null } });
    expect(await socket.seen(2)).toEqual(["endpoint.updated", "requests.rechecked"]);
  });

  it("judges a timestamp by when the request arrived", async () => {
    const endpoint = await newEndpoint();
    const headers = { "stripe-signature": `t=1000,v1=${hmac("1000.{}")}` };
    const head = { id: "a", received_at: new Date(1_001_000), method: "POST", path: "", query: "", headers };
    await endpoint.api("requests/", { key: endpoint.key, body: `${JSON.stringify({ ...head, rejected: true })}\n{}` });
    await endpoint.send("{}", { headers });
    await change(endpoint, { signature: { provider: "stripe", secret: SECRET } });
    expect(await verdicts(endpoint)).toEqual(["valid", "stale"]);
    expect((await endpoint.read("requests/1/")).rejected).toBe(true);
  });

  it("yields to a later secret, and shows a generated one even if checking fails", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send(noise(MIB), signed(noise(MIB)));
    const onRead = (action) => ({
      bindings: { HUBS: hubsWith(async (run, method) => (method !== "readChunk" || (await action())) && run()) },
    });
    await change(
      endpoint,
      github({ secret: "earlier" }),
      onRead(() => change(endpoint, github({ secret: SECRET }))),
    );
    expect(await verdicts(endpoint)).toEqual(["valid"]);
    const log = watchLog();
    const changed = await change(
      endpoint,
      github({ generate: true }),
      onRead(() => Promise.reject(new Error("Away."))),
    );
    expect(await statusUnder(endpoint, changed.generated_secret)).toBe("valid");
    expect(log).toMatchObject([{ during: "recheck" }]);
  });
});
