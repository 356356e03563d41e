import assert from "node:assert/strict";
import fc from "fast-check";
import { HAS_PUBLIC_KEY, SIGNING_PROVIDERS } from "../../core/signatures/names.ts";
import { Unreadable } from "../../core/signatures/scheme.ts";
import { startVerifying } from "../../core/signatures/verify.ts";
import { hook, SECRET, signedBy, textOf, verdictOf, verifierOf } from "../core/signatures/hook.ts";
import { orRefusal } from "./trials.ts";

const nowMs = 1_800_000_000_000;
const BODY = '{"webhookTimestamp":1,"signature":{"timestamp":"1","token":"t","signature":"s"},"id":1}';
const SIGNERS = SIGNING_PROVIDERS.filter((provider) => !HAS_PUBLIC_KEY.includes(provider));
const PUBLIC = {
  discord: {
    secret: "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a",
    headers: { "x-signature-ed25519": "ab".repeat(64), "x-signature-timestamp": "1800000000" },
  },
  sendgrid: {
    secret: (await publicKey()).toString("base64"),
    headers: {
      "x-twilio-email-event-webhook-signature": Buffer.from(
        `30440220${"11".repeat(32)}0220${"22".repeat(32)}`,
        "hex",
      ).toString("base64"),
      "x-twilio-email-event-webhook-timestamp": "1800000000",
    },
  },
};

async function publicKey() {
  const pair = await crypto.subtle.generateKey({ name: "ECDSA", namedCurve: "P-256" }, true, ["sign"]);
  return Buffer.from(await crypto.subtle.exportKey("spki", pair.publicKey));
}

const genuine = (provider) =>
  PUBLIC[provider]
    ? hook({ body: BODY, headers: PUBLIC[provider].headers })
    : signedBy(provider, hook({ body: BODY }), { nowMs });

/** The provider on one line, and its request as HTTP writes it. */
function wireText(provider) {
  const request = genuine(provider);
  const lines = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\n`);
  return `${provider}\n${lines.join("")}\n${textOf(request)}`;
}

export const signatures = {
  valid: fc.constantFrom(...SIGNING_PROVIDERS.map(wireText)),
  tokens: [
    ...",=;-.:0",
    "t=",
    "v1=",
    ",v1=#",
    " v1,#",
    " v1a,",
    "h1=",
    "ts=",
    "sha256=",
    "==",
    "99999999999999999999",
    "1e400",
  ],
  async read(text) {
    const [head, body = ""] = text.split("\n\n");
    const [provider, ...lines] = head.split("\n");
    if (!SIGNING_PROVIDERS.includes(provider)) return;
    const headers = Object.fromEntries(
      lines.map((line) => [line.split(": ", 1)[0], line.slice(line.indexOf(": ") + 2)]),
    );
    const request = { ...genuine(provider), headers, body: Buffer.from(body) };
    const options = { secret: PUBLIC[provider]?.secret ?? SECRET, nowMs };
    const { status, reason } = await verdictOf(provider, request, options);
    assert.equal(reason === null, status === "valid");
    assert(!reason?.includes(options.secret), "The reason holds the secret.");
    assert.doesNotMatch(reason ?? "", /NaN|Infinity|undefined/);
    assert((reason ?? "").length < 1000, "The reason grows with the request.");
    // These two do not sign the body.
    if (status === "valid" && !["gitlab", "mailgun"].includes(provider)) assert.equal(body, textOf(genuine(provider)));

    const streamed = startVerifying({ ...request, urls: [request.url] }, verifierOf(provider, options));
    streamed.update(request.body);
    assert([status, "unchecked"].includes(streamed.finish().status), "In pieces, the verdict is another.");

    const again = orRefusal(Unreadable, () => signedBy(provider, request, options));
    if (!(again instanceof Unreadable)) assert.equal((await verdictOf(provider, again, options)).status, "valid");
  },
  laws: {
    "takes no other secret": fc.asyncProperty(
      fc.constantFrom(...SIGNERS),
      fc.base64String({ minLength: 8 }),
      async (provider, key) => {
        const { status } = await verdictOf(provider, genuine(provider), { secret: `whsec_${key}`, nowMs });
        assert.equal(status, "invalid");
      },
    ),
  },
};
