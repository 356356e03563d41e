import { expect, test } from "vitest";
import { BODY, hmac, hook, SECRET, signedBy, URL, verdictOf } from "./hook.ts";

const reasonOf = async (...input) => (await verdictOf(...input)).reason;
const github = (key, signed = BODY, body = signed) =>
  hook({ body, headers: { "x-hub-signature-256": `sha256=${hmac(key, signed)}` } });
const standard = (key) =>
  hook({
    headers: { "svix-id": "m", "svix-timestamp": "1", "svix-signature": `v1,${hmac(key, `m.1.${BODY}`, "base64")}` },
  });
const square = (url, headers) => ({ ...signedBy("square", hook({ url, headers })), url: URL });
const generic = (signature) => hook({ headers: { "x-webhook-signature": signature } });
const PRETTY = '{\n  "a: ": 1.50,\n  "b": ["x y"]\n}';

test.each([
  ["the secret had no white space around it", "github", github("key"), " key\n"],
  ["the secret had no quotes around it", "github", github("key"), '"key"'],
  ["the secret ended in a line break, as the sender's seems to", "github", github("key\n"), "key"],
  ["the secret were decoded from base64 first", "github", github("key!"), "a2V5IQ=="],
  ["the secret were decoded from hex first", "github", github("key"), "6b6579"],
  ["the secret were used as plain text, not decoded from base64", "standard-webhooks", standard(SECRET), SECRET],
  ["the secret were used as plain text, without its whsec_", "standard-webhooks", standard("a key"), "whsec_a key"],
  ["the body had no final line break", "github", github(SECRET, BODY, `${BODY}\r\n`)],
  ["the body ended in a line break", "github", github(SECRET, `${BODY}\n`, BODY)],
  ["the body's lines ended in CRLF", "github", github(SECRET, "a\r\nb", "a\nb")],
  ["the body's lines ended in LF", "github", github(SECRET, "a\nb", "a\r\nb")],
  ["the body's JSON were compacted", "github", github(SECRET, '{"a: ":1.50,"b":["x y"]}', PRETTY)],
  ...[
    "https://hooks.example/hooks/shop?a=1",
    "http://hooks.example/hooks/shop/?a=1",
    "https://hooks.example/hooks/shop/",
  ].map((url) => [`the URL were ${url}`, "square", square(url)]),
  [
    "the URL were https://t.example/hooks/shop/?a=1",
    "square",
    square("https://t.example/hooks/shop/?a=1", { host: "t.example" }),
  ],
  ["the URL were http://a/in/", "square", { ...square("http://a/in/"), url: "http://a/in" }],
  ["the algorithm were sha1 and the encoding base64", "generic", generic(hmac(SECRET, BODY, "base64", "sha1"))],
  ['the prefix were "sha256="', "generic", generic(`sha256=${hmac(SECRET, BODY)}`)],
])("it would match if %s", async (means, provider, request, secret) => {
  expect(await verdictOf(provider, request, { secret })).toEqual({
    status: "invalid",
    reason: `The signature would match if ${means}.`,
  });
});

test.each([
  ["stripe", {}, "The stripe-signature header is missing."],
  ["stripe", github(SECRET).headers, "The stripe-signature header is missing. The headers look like those of GitHub."],
  ["mailgun", {}, "The body has no signature field."],
  ["stripe", { "stripe-signature": "v1=00" }, "The stripe-signature header does not read t=…,v1=…."],
  ["stripe", { "stripe-signature": "t=soon,v1=00" }, "The signature's timestamp cannot be read."],
  ["slack", { "x-slack-signature": "v0=00" }, "The x-slack-request-timestamp header is missing."],
  ["github", { "x-hub-signature-256": "00" }, 'The x-hub-signature-256 header does not start with "sha256=".'],
  [
    "standard-webhooks",
    { ...standard("k").headers, "svix-signature": "v9,x" },
    "The svix-signature header has no v1 or v1a signature.",
  ],
  [{ provider: "generic", header: "constructor" }, {}, "The constructor header is missing."],
])("%j with %j says: %s", async (provider, headers, reason) => {
  expect(await reasonOf(provider, hook({ headers }))).toBe(reason);
});

test.each([
  ["[]", "The body has no signature field."],
  ['{"token":"t","signature":"00"}', "The signature's timestamp cannot be read."],
])("Mailgun's %s says: %s", async (body, reason) => {
  expect(await reasonOf("mailgun", hook({ body }))).toBe(reason);
});

test("where no guess matches, it names what can differ, and neither the secret nor a signature", async () => {
  expect(await reasonOf("meta", github("other"), { secret: "key " })).toBe(
    "The signature does not match. The secret differs from the sender's, or the body was changed on the way. The secret has white space around it.",
  );
  expect(await reasonOf("square", square("https://elsewhere.example/"))).toContain(
    `or the provider called another URL than ${URL}.`,
  );
  expect(await reasonOf("generic", generic("00"))).not.toMatch(/[\da-f]{16}|whsec/);
});

test("a large body is not guessed at", async () => {
  const body = "x".repeat(300_000);
  expect(await reasonOf("github", github(SECRET, body, `${body}\n`))).toContain("does not match");
});

test("a fault that is not the sender's is not passed off as a verdict", async () => {
  await expect(verdictOf("twilio", hook({ url: "no URL", headers: { "x-twilio-signature": "" } }))).rejects.toThrow(
    TypeError,
  );
});

test("a guess that makes the request unreadable is passed over", async () => {
  const request = hook({
    body: "token\n",
    headers: { "x-twitter-webhooks-signature": `sha256=${hmac(SECRET, "token", "base64")}` },
  });
  expect(await reasonOf("x", request)).toContain("does not match");
});
