import { createHmac } from "node:crypto";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { afterEach, describe, expect, it, vi } from "vitest";
import { call, newEndpoint, refusal } from "./support/client.ts";

afterEach(() => vi.restoreAllMocks());

describe("the configuration", () => {
  it("has senders try again while a rule is misspelt, and stores nothing", async () => {
    const endpoint = await newEndpoint();
    const bindings = { MAX_BODY_BYTES: "1 MB" };
    for (const pending of [endpoint.send("{}", { bindings }), endpoint.api("", { bindings })]) {
      expect(await refusal(pending, 503, "misconfigured")).toContain("MAX_BODY_BYTES must be a whole number");
    }
    expect(await endpoint.read("requests/")).toEqual([]);
    expect((await call("/healthz", { bindings })).status).toBe(200);
  });

  it.each([{ DEPLOYMENT_KEY: undefined }, { EMAIL_FROM: "nobody" }])(
    "with %o takes hooks, and is not ready",
    async (bindings) => {
      expect((await (await newEndpoint()).send("{}", { bindings })).status).toBe(200);
      expect(await refusal(call("/readyz", { bindings }), 503, "misconfigured")).toContain(Object.keys(bindings)[0]);
    },
  );

  it.each([
    [{ PUBLIC_BASE_URL: "https://a.test/" }, "https://a.test", "wss://a.test"],
    [{ PUBLIC_BASE_URL: "https://a.test", HOOKS_BASE_URL: "https://b.test" }, "https://b.test", "wss://a.test"],
    [{}, "http://localhost", "ws://localhost"],
  ])("with %o shows hook URLs at %s", async (variables, hooks, sockets) => {
    const bindings = { MODE: "hosted", ...variables };
    const { url, slug } = await (await call("/api/endpoints/", { json: {}, bindings })).json();
    expect(url).toBe(`${hooks}/hooks/${slug}/`);
    const [{ protocol, host }] = Object.values((await (await call("/api/asyncapi.json", { bindings })).json()).servers);
    expect(`${protocol}://${host}`).toBe(sockets);
  });

  it("takes the URL that senders are given for the endpoint's own, when signing and against loops", async () => {
    const bindings = { HOOKS_BASE_URL: "https://tunnel.test" };
    const { api, key, slug, capture } = await newEndpoint({ signature: { provider: "twilio", secret: "a secret" } });
    const url = `https://tunnel.test/hooks/${slug}/`;
    const signature = createHmac("sha1", "a secret").update(`${url}a1`).digest("base64");
    const headers = { "x-twilio-signature": signature, "content-type": "application/x-www-form-urlencoded" };
    expect((await capture("a=1", { headers, bindings })).signature.status).toBe("valid");
    await refusal(api("destinations/", { key, bindings, json: { url } }), 400, "delivery_loop");
  });
});

describe("behind Cloudflare Access", async () => {
  const AUD = "ab".repeat(32);
  const [keys, otherKeys] = await Promise.all([generateKeyPair("RS256"), generateKeyPair("RS256")]);
  const published = { keys: [{ ...(await exportJWK(keys.publicKey)), kid: "current", alg: "RS256" }] };
  let teams = 0;

  /** A team of its own, since a team's keys are cached. */
  function newTeam(answer = () => Response.json(published)) {
    const team = `https://team-${++teams}.test`;
    const fetches = vi.spyOn(globalThis, "fetch").mockImplementation(async () => answer());
    const bindings = { MODE: "hosted", ACCESS_TEAM_URL: team, ACCESS_AUD: `${"cd".repeat(32)},${AUD}` };
    const claims = { iss: team, aud: [AUD], exp: Math.floor(Date.now() / 1000) + 600 };
    const sign = ({ key = keys.privateKey, kid = "current", alg = "RS256", ...changes } = {}) =>
      new SignJWT({ ...claims, ...changes }).setProtectedHeader({ alg, kid }).sign(key);
    const enter = async (assertion) => call("/", { bindings, headers: { "cf-access-jwt-assertion": await assertion } });
    return { team, bindings, claims, fetches, sign, enter };
  }

  it("lets in a token that the team signed, and fetches its keys once", async () => {
    const { team, fetches, sign, enter } = newTeam();
    for (const _ of [1, 2]) expect((await enter(sign())).status).toBe(200);
    expect(fetches.mock.calls.map(([url]) => String(url))).toEqual([`${team}/cdn-cgi/access/certs`]);
  });

  it("asks for one everywhere but at the hooks and the health routes, even of a key's holder", async () => {
    const { slug, key } = await newEndpoint();
    const { bindings } = newTeam();
    const gated = ["/", "/assets/app.js", "/api/deployment/", `/api/endpoints/${slug}/`, `/ws/endpoints/${slug}/`];
    for (const path of gated) await refusal(call(path, { bindings, key }), 403, "access_required");
    for (const path of [`/hooks/${slug}/`, "/healthz", "/readyz"]) {
      expect((await call(path, { bindings })).status).toBe(200);
    }
  });

  it("refuses a token with any one thing wrong", async () => {
    const { claims, sign, enter } = newTeam();
    const spoilt = [
      sign({ iss: "https://another.test" }),
      sign({ aud: ["ef".repeat(32)] }),
      sign({ exp: claims.exp - 700 }),
      sign({ exp: undefined }),
      sign({ nbf: claims.exp }),
      sign({ kid: "unknown" }),
      sign({ key: otherKeys.privateKey }),
      sign({ alg: "HS256", key: new Uint8Array(32) }),
      new UnsecuredJWT(claims).encode(),
      "not a token",
    ];
    for (const assertion of spoilt) await refusal(enter(assertion), 403, "access_refused");
  });

  it("stays shut while the keys cannot be had, and opens once they can", async () => {
    const answers = [new Response("", { status: 500 }), Response.json({}), Response.json(published)];
    const { sign, enter } = newTeam(() => answers.shift());
    for (const _ of [1, 2]) await refusal(enter(sign()), 503, "access_unavailable");
    expect((await enter(sign())).status).toBe(200);
  });
});
