import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { HAS_PUBLIC_KEY, SIGNING_PROVIDERS } from "../../../core/signatures/names.ts";
import { generateSecret, publicKeyProblem } from "../../../core/signatures/sign.ts";
import { signedUrls } from "../../../core/signatures/urls.ts";
import { startVerifying } from "../../../core/signatures/verify.ts";
import { BODY, hmac, hook, SECRET, signedBy, statusOf, textOf, URL, verdictOf, verifierOf } from "./hook.ts";

const SHARED = SIGNING_PROVIDERS.filter((provider) => !HAS_PUBLIC_KEY.includes(provider));
const [T, AT] = [1767277925, { nowMs: 1767277925_000 }];
const ISO = "2026-01-01T14:32:05.123456789Z";
const sha256 = (text) => createHash("sha256").update(text).digest("hex");
const mac = (message, encoding, name) => hmac(SECRET, message, encoding, name);
const custom = {
  provider: "generic",
  header: "x-sig",
  algorithm: "sha512",
  encoding: "base64",
  prefix: "v1=",
  timestamp_header: "x-time",
};
const MAILGUN = { timestamp: String(T), token: "tok", signature: mac(`${T}tok`) };
const part = ([name, value]) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;

// Written out from each provider's description, apart from the code under test.
test.each([
  ["shopify", { "x-shopify-hmac-sha256": mac(BODY, "base64") }],
  ["shopify", { "shopify-hmac-sha256": mac(BODY, "base64") }],
  ["slack", { "x-slack-signature": `v0=${mac(`v0:${T}:${BODY}`)}`, "x-slack-request-timestamp": `${T}` }],
  ["zoom", { "x-zm-signature": `v0=${mac(`v0:${T}:${BODY}`)}`, "x-zm-request-timestamp": `${T}` }],
  ["gitlab", { "x-gitlab-token": SECRET }],
  ["meta", { "x-hub-signature-256": `sha256=${mac(BODY).toUpperCase()}` }],
  ["paddle", { "paddle-signature": `ts=${T};h1=00;h1=${mac(`${T}:${BODY}`)}` }],
  ["linear", { "linear-signature": mac(BODY) }],
  [
    "twitch",
    {
      "twitch-eventsub-message-signature": `sha256=${mac(`m${ISO}${BODY}`)}`,
      "twitch-eventsub-message-id": "m",
      "twitch-eventsub-message-timestamp": ISO,
    },
  ],
  ["square", { "x-square-hmacsha256-signature": mac(URL + BODY, "base64") }],
  [
    "hubspot",
    {
      "x-hubspot-signature-v3": mac(`POST${URL}&b=a@b%20${BODY}${T}000`, "base64"),
      "x-hubspot-request-timestamp": `${T}000`,
    },
    { url: `${URL}&b=a%40b%20` },
  ],
  ["hubspot", { "x-hubspot-signature": sha256(SECRET + BODY), "x-hubspot-signature-version": "v1" }],
  ["hubspot", { "x-hubspot-signature": sha256(`${SECRET}POST${URL}${BODY}`), "x-hubspot-signature-version": "v2" }],
  [
    "twilio",
    {
      "x-twilio-signature": mac(`${URL}a1`, "base64"),
      "x-twilio-webhooks-signature-settings": "key=k,algorithm=HMAC_SHA256",
    },
    { body: "a=1" },
  ],
  ["x", { "x-twitter-webhooks-signature": `sha256=${mac(BODY, "base64")}` }],
  ["mailgun", {}, { body: JSON.stringify({ signature: MAILGUN }) }],
  [
    "mailgun",
    {},
    {
      body: JSON.stringify({
        signature: { ...MAILGUN, timestamp: T, signature: "00", "parent-signature": MAILGUN.signature },
      }),
    },
  ],
  ["mailgun", { "content-type": "application/x-www-form-urlencoded" }, { body: `${new URLSearchParams(MAILGUN)}` }],
  [
    "mailgun",
    { "content-type": "multipart/form-data; boundary=b" },
    { body: `${Object.entries(MAILGUN).map(part).join("")}--b--\r\n` },
  ],
  ["generic", { "x-webhook-signature": mac(BODY) }],
  ...[T, T * 1000, ISO].map((time) => [
    custom,
    { "x-sig": `v1=${mac(`${time}.${BODY}`, "base64", "sha512")}`, "x-time": `${time}` },
  ]),
])("%j accepts %j under the right secret alone", async (provider, headers, rest) => {
  const request = hook({ headers, ...rest });
  expect([
    await statusOf(provider, request, AT),
    await statusOf(provider, request, { ...AT, secret: "other" }),
  ]).toEqual(["valid", "invalid"]);
});

describe.each(SHARED)("%s", (provider) => {
  const secret = generateSecret(provider);

  test("what we sign, we accept, under either secret of a rotation", async () => {
    const signed = signedBy(provider, hook(), { secret });
    expect(await verdictOf(provider, signed, { secret: ["newer", secret] })).toEqual({
      status: "valid",
      reason: null,
      secret,
    });
    expect(textOf(signed)).toContain(BODY.slice(0, -1));
  });

  test("an unsigned request is missing, and an altered one invalid wherever the body is covered", async () => {
    expect(await statusOf(provider, hook())).toBe("missing");
    const signed = signedBy(provider, hook(), { secret });
    const altered = { ...signed, body: Buffer.from(textOf(signed).replace("123", "321")) };
    expect(await statusOf(provider, altered, { secret })).toBe(
      ["gitlab", "mailgun"].includes(provider) ? "valid" : "invalid",
    );
  });

  test("streamed, the verdict is the same, or unchecked where the whole body is needed", () => {
    const streamed = (request, key) => {
      const verifying = startVerifying({ ...request, urls: [request.url] }, verifierOf(provider, { secret: key }));
      for (const piece of [request.body.subarray(0, 7), request.body.subarray(7)]) verifying.update(piece);
      return verifying.finish().status;
    };
    const signed = signedBy(provider, hook(), { secret });
    const expected = ["twilio", "linear", "mailgun"].includes(provider)
      ? ["unchecked", "unchecked"]
      : ["valid", "invalid"];
    expect([streamed(signed, secret), streamed(signed, SECRET)]).toEqual(expected);
    expect(streamed(hook(), secret)).toBe(provider === "mailgun" ? "unchecked" : "missing");
  });
});

test("a streamed public-key signature is unchecked", () => {
  const headers = { "x-signature-ed25519": "00", "x-signature-timestamp": "1" };
  expect(startVerifying({ method: "POST", headers, urls: [URL] }, verifierOf("discord")).finish().status).toBe(
    "unchecked",
  );
});

test.each(
  Object.entries({
    stripe: 300,
    slack: 300,
    "standard-webhooks": 300,
    gitlab: 300,
    hubspot: 300,
    paddle: 5,
    linear: 60,
    twitch: 600,
  }),
)("%s is stale after %i seconds, until it is signed afresh", async (provider, limit) => {
  const signed = signedBy(provider, hook(), AT);
  const after = (seconds) => ({ nowMs: AT.nowMs + seconds * 1000 });
  expect(await statusOf(provider, signed, after(limit))).toBe("valid");
  expect((await verdictOf(provider, signed, after(limit + 1))).reason).toBe(
    `The signature matches, but its timestamp is ${limit + 1} seconds old, and the limit is ${limit}.`,
  );
  expect(await verdictOf(provider, signed, after(-1000))).toMatchObject({
    status: "stale",
    reason: expect.stringContaining("1000 seconds in the future"),
  });
  expect(await statusOf({ provider, tolerance_seconds: 0 }, signed, after(99_999))).toBe("valid");
  expect(await statusOf(provider, signedBy(provider, signed, after(9999)), after(9999))).toBe("valid");
});

test("signing afresh renews HubSpot's older signature, and a generic timestamp", async () => {
  const { headers } = signedBy(
    "hubspot",
    hook({ headers: { "x-hubspot-signature": "old", "x-hubspot-signature-v3": "old" } }),
  );
  expect(headers["x-hubspot-signature"]).toBe(sha256(SECRET + BODY));
  expect(signedBy(custom, hook(), AT).headers["x-time"]).toBe(`${T}`);
});

test.each([
  ["discord", hook(), SECRET, "Only Discord can sign this"],
  ["linear", hook({ body: "[]" }), SECRET, "needs a JSON object"],
  ["standard-webhooks", hook(), "not base64", "not base64"],
])("%s says why it cannot sign", (provider, request, secret, reason) => {
  expect(() => signedBy(provider, request, { secret })).toThrow(reason);
});

test.each([
  ["discord", "abc", "64 hex digits"],
  ["sendgrid", "YWJj", "a P-256 key"],
  ["standard-webhooks", "whpk_YWJj", "32 bytes"],
])("%s refuses the public key %j", async (provider, secret, form) => {
  expect(await publicKeyProblem(provider, secret)).toContain(form);
  expect(await publicKeyProblem("github", "abc")).toBeUndefined();
});

test.each([
  [{ path: "", query: "" }, "https://a.example/in", ["https://a.example/in"]],
  [{ path: "/x%2F", query: "b=2" }, "https://a.example:443/in/?a=1", ["https://a.example:443/in/x%2F?b=2"]],
  [{ path: "", query: "" }, "https://a.example/in?a=1", ["https://a.example/in?a=1"]],
  [{ path: "/x", query: "" }, undefined, ["http://localhost:1/hooks/s/x", "https://localhost:1/hooks/s/x"]],
  [
    { path: "", query: "", headers: { host: "t" } },
    undefined,
    ["http://t/hooks/s/", "http://t/hooks/s", "https://t/hooks/s/", "https://t/hooks/s"],
  ],
])("%j with the URL %s was sent to %j", (place, configured, expected) => {
  expect(signedUrls({ headers: {}, ...place }, "http://localhost:1/hooks/s/", configured)).toEqual(expected);
});
