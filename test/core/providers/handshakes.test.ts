import * as hashing from "node:crypto";
import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { parseFields } from "../../../core/body/fields.ts";
import { readBody } from "../../../core/body/read-body.ts";
import { findHandshake } from "../../../core/providers/handshakes.ts";
import { hmac, hook, SECRET, verdictOf } from "../signatures/hook.ts";

function ask(line, { body = "", headers = {}, provider, status = "valid", secret = SECRET } = {}) {
  const [method, query = ""] = line.split(" ?");
  const bytes = Buffer.from(typeof body === "string" ? body : JSON.stringify(body));
  const signing = provider && { provider, secret, hashing, verdict: { status, secret } };
  return findHandshake({ method, query: parseFields(query), headers, body: readBody(bytes, undefined), signing });
}

const TEXT = { "content-type": "text/plain; charset=utf-8" };
const DISCORD = { "x-signature-ed25519": "00" };
const ZOOM = { event: "endpoint.url_validation", payload: { plainToken: "t" } };
const GRID = { "aeg-event-type": "SubscriptionValidation" };
const SNS = { "x-amz-sns-message-type": "SubscriptionConfirmation" };

test.each([
  [
    "slack",
    "POST",
    { body: { type: "url_verification", challenge: "<b>" } },
    { body: "<b>", headers: TEXT, isSigned: true },
  ],
  ["slack", "POST", { body: "ssl_check=1&token=t" }, { body: "" }],
  ["meta", "GET ?hub.mode=subscribe&hub.challenge=42&hub.verify_token=t", {}, { body: "42", headers: TEXT }],
  ["microsoft-graph", "POST ?validationToken=a+b%3A", {}, { body: "a b:", headers: TEXT }],
  [
    "twitch",
    "POST",
    { body: { challenge: "c" }, headers: { "twitch-eventsub-message-type": "webhook_callback_verification" } },
    { body: "c", isSigned: true },
  ],
  ["dropbox", "GET ?challenge=c", {}, { body: "c", headers: TEXT }],
  ["discord", "POST", { body: { type: 1 }, headers: DISCORD }, { body: '{"type":1}', isSigned: true }],
  [
    "discord",
    "POST",
    { body: { type: 0 }, headers: DISCORD },
    { status: 204, body: "", headers: { "content-type": "application/json" } },
  ],
  ["asana", "POST", { headers: { "x-hook-secret": "s" } }, { headers: { "x-hook-secret": "s" } }],
  ["okta", "GET", { headers: { "x-okta-verification-challenge": "c" } }, { body: '{"verification":"c"}' }],
  ["trello", "HEAD", {}, { body: "" }],
  [
    "cloudevents",
    "OPTIONS",
    { headers: { "webhook-request-origin": "e.example" } },
    { headers: { "webhook-allowed-origin": "e.example", "webhook-allowed-rate": "*" } },
  ],
  [
    "event-grid",
    "POST",
    { body: [{ data: { validationCode: "c", validationUrl: "https://a.example/" } }], headers: GRID },
    { body: '{"validationResponse":"c"}', confirmUrl: "https://a.example/" },
  ],
  ["monday", "POST", { body: { challenge: "c" } }, { body: '{"challenge":"c"}' }],
  [
    "sns",
    "POST",
    { body: { SubscribeURL: "https://sns.example/?a" }, headers: SNS },
    { confirmUrl: "https://sns.example/?a" },
  ],
  ["sns", "POST", { body: { SubscribeURL: "javascript:alert(1)" }, headers: SNS }, { confirmUrl: undefined }],
  [
    "zoom",
    "POST",
    { body: ZOOM, provider: "zoom" },
    { body: JSON.stringify({ plainToken: "t", encryptedToken: hmac(SECRET, "t") }) },
  ],
  [
    "x",
    "GET ?crc_token=YWJj",
    { provider: "x" },
    { body: JSON.stringify({ response_token: `sha256=${hmac(SECRET, "YWJj", "base64")}` }) },
  ],
  [
    "standard-webhooks",
    "POST",
    { headers: { "webhook-challenge": "c" }, provider: "standard-webhooks" },
    { status: 204, headers: { "webhook-challenge-response": new Webhook(SECRET).endpointVerificationResponse("c") } },
  ],
])("%s: %s is answered", (provider, line, request, answer) => {
  expect(ask(line, request)).toMatchObject({ provider, status: 200, ...answer });
});

test.each([
  ["an event that happens to have a challenge", "POST", { body: { challenge: "c", id: 1 } }],
  ["a challenge that is too long", `GET ?challenge=${"c".repeat(3000)}`, {}],
  ["a Discord event, whose type is 1 too", "POST", { body: { type: 1, event: {} }, headers: DISCORD }],
  ["a Discord command", "POST", { body: { type: 2 }, headers: DISCORD }],
  ["a header that cannot be sent back", "POST", { headers: { "x-hook-secret": "€" } }],
  ["Zoom's, unconfigured", "POST", { body: ZOOM }],
  ["Zoom's, under another provider's secret", "POST", { body: ZOOM, provider: "github" }],
  ["Zoom's, from a stranger", "POST", { body: ZOOM, provider: "zoom", status: "invalid" }],
  ["a Zoom event", "POST", { body: { event: "meeting.started" }, provider: "zoom" }],
  ["X's, under another provider's secret", "GET ?crc_token=1767277925token", { provider: "mailgun" }],
  ["X's, for an event", 'GET ?crc_token={"a":1}', { provider: "x" }],
  ["X's, for a form", "GET ?crc_token=a=b", { provider: "x" }],
  ["X's, for a JSON scalar", "GET ?crc_token=true", { provider: "x" }],
  [
    "a challenge where there is only a public key",
    "POST",
    { headers: { "webhook-challenge": "c" }, provider: "standard-webhooks", secret: "whpk_YWJj" },
  ],
])("%s is not", (_name, line, request) => {
  expect(ask(line, request)).toBeUndefined();
});

test("what X's handshake signs for a stranger does not pass as an event", async () => {
  const { response_token } = JSON.parse(ask("GET ?crc_token=YWJj", { provider: "x" }).body);
  const forged = hook({ body: "YWJj", headers: { "x-twitter-webhooks-signature": response_token } });
  expect(await verdictOf("x", forged)).toMatchObject({
    status: "invalid",
    reason: expect.stringContaining("bare token"),
  });
});
