import { generateKeyPairSync, sign } from "node:crypto";
import * as octokit from "@octokit/webhooks-methods";
import { Paddle } from "@paddle/paddle-node-sdk";
import { EventWebhook } from "@sendgrid/eventwebhook";
import { verifyKey } from "discord-interactions";
import { Webhook } from "standardwebhooks";
import Stripe from "stripe";
import twilio from "twilio";
import { expect, test } from "vitest";
import { publicKeyProblem } from "../../../core/signatures/sign.ts";
import { BODY, hmac, hook, SECRET, signedBy, statusOf, textOf, URL, verdictOf } from "./hook.ts";

const FORM = { "content-type": "application/x-www-form-urlencoded" };
const now = () => String(Math.floor(Date.now() / 1000));

test("GitHub's SDK and we accept each other's signatures", async () => {
  expect(await statusOf("github", hook({ headers: { "x-hub-signature-256": await octokit.sign(SECRET, BODY) } }))).toBe(
    "valid",
  );
  const { headers } = signedBy("github", hook({ headers: { "x-hub-signature": "sha1=old" } }));
  expect(await octokit.verify(SECRET, BODY, headers["x-hub-signature-256"])).toBe(true);
  expect(headers["x-hub-signature"]).toBe(`sha1=${hmac(SECRET, BODY, "hex", "sha1")}`);
});

test("Stripe's SDK and we accept each other's, among other items in the header", async () => {
  const header = Stripe.webhooks.generateTestHeaderString({ payload: BODY, secret: SECRET });
  const crowded = `${header.replace(",v1=", `,v1=${"0".repeat(64)},v1=`)},v0=00,destination=x`;
  expect(await statusOf("stripe", hook({ headers: { "stripe-signature": crowded } }))).toBe("valid");
  expect(Stripe.webhooks.constructEvent(BODY, signedBy("stripe").headers["stripe-signature"], SECRET).note).toBe(
    "café",
  );
});

test.each(["webhook", "svix"])(
  "the Standard Webhooks library and we accept each other's, in %s-* headers",
  async (family) => {
    const time = now();
    const signature = new Webhook(SECRET).sign("msg_1", new Date(time * 1000), BODY);
    const request = hook({
      headers: {
        [`${family}-id`]: "msg_1",
        [`${family}-timestamp`]: time,
        [`${family}-signature`]: `v1,b2xk v2,x ${signature}`,
      },
    });
    expect([await statusOf("standard-webhooks", request), await statusOf("gitlab", request)]).toEqual([
      "valid",
      "valid",
    ]);

    const { headers } = signedBy("standard-webhooks", request, { nowMs: Date.now() + 5000 });
    const unbranded = Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name.replace("svix", "webhook"), value]),
    );
    expect(new Webhook(SECRET).verify(BODY, unbranded).note).toBe("café");
    expect(unbranded["webhook-id"]).toBe("msg_1");
  },
);

test("Twilio's SDK and we accept each other's for forms, with or without the port", async () => {
  const [body, fields] = [
    "To=%2B1555&Body=caf%C3%A9+x&Tag=b&Tag=a&Tag=a",
    { To: "+1555", Body: "café x", Tag: ["b", "a", "a"] },
  ];
  const plain = "http://hooks.example";
  for (const [url, signedUrl] of [
    [URL, URL],
    [URL, URL.replace(".example", ".example:443")],
    [plain, `${plain}:80`],
    [`${plain}:8080/`, `${plain}/`],
  ]) {
    const headers = { ...FORM, "x-twilio-signature": twilio.getExpectedTwilioSignature(SECRET, signedUrl, fields) };
    expect(await statusOf("twilio", hook({ url, body, headers }))).toBe("valid");
  }
  expect(
    twilio.validateRequest(
      SECRET,
      signedBy("twilio", hook({ body, headers: FORM })).headers["x-twilio-signature"],
      URL,
      fields,
    ),
  ).toBe(true);
});

test.each([URL, "https://hooks.example/", `${URL}&bodySHA256=old`])(
  "Twilio's SDK accepts our signature for JSON sent to %s",
  (url) => {
    const signed = signedBy("twilio", { ...hook({ url }), headers: {} });
    expect(twilio.validateRequestWithBody(SECRET, signed.headers["x-twilio-signature"], signed.url, BODY)).toBe(true);
  },
);

test("Paddle's SDK accepts our signature", async () => {
  const signed = signedBy("paddle", hook(), { nowMs: Date.now() + 60_000 });
  expect(
    await new Paddle("key").webhooks.isSignatureValid(textOf(signed), SECRET, signed.headers["paddle-signature"]),
  ).toBe(true);
});

test("Discord's SDK and we agree on Ed25519 signatures, good and bad", async () => {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const secret = publicKey.export({ type: "spki", format: "der" }).subarray(-32).toString("hex");
  const good = sign(null, Buffer.from(`1${BODY}`), privateKey).toString("hex");
  for (const [signature, time] of [
    [good, "1"],
    [good, "2"],
    ["00".repeat(64), "1"],
    ["zz", "1"],
  ]) {
    const status = await statusOf(
      "discord",
      hook({ headers: { "x-signature-ed25519": signature, "x-signature-timestamp": time } }),
      { secret },
    );
    expect(status).toBe((await verifyKey(BODY, signature, time, secret)) ? "valid" : "invalid");
    expect(status === "valid").toBe(signature === good && time === "1");
  }
  expect(await publicKeyProblem("discord", secret)).toBeUndefined();
});

test("SendGrid's SDK and we accept ECDSA signatures of every length, and we refuse broken DER", async () => {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const secret = publicKey.export({ type: "spki", format: "der" }).toString("base64");
  const check = (signature, key = secret) =>
    statusOf(
      "sendgrid",
      hook({
        headers: {
          "x-twilio-email-event-webhook-signature": signature.toString("base64"),
          "x-twilio-email-event-webhook-timestamp": "1",
        },
      }),
      { secret: key },
    );
  const byLength = new Map();
  while ([69, 70, 71, 72].some((length) => !byLength.has(length))) {
    const signature = sign("sha256", Buffer.from(`1${BODY}`), privateKey);
    byLength.set(signature.length, signature);
  }
  for (const signature of byLength.values()) expect(await check(signature)).toBe("valid");

  const [good, sdk] = [byLength.get(71), new EventWebhook()];
  expect(sdk.verifySignature(sdk.convertPublicKeyToECDSA(secret), BODY, good.toString("base64"), "1")).toBe(true);
  expect(await check(good, publicKey.export({ type: "spki", format: "pem" }))).toBe("valid");
  for (const broken of [Buffer.concat([good, Buffer.of(0)]), good.subarray(2), Buffer.of(0x30, 2, 2, 99)])
    expect(await check(broken)).toBe("invalid");
});

test("a Standard Webhooks public key checks v1a, and is never taken for an HMAC key", async () => {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const raw = publicKey.export({ type: "spki", format: "der" }).subarray(-32);
  const [secret, time] = [`whpk_${raw.toString("base64")}`, now()];
  const request = (signature) =>
    hook({ headers: { "webhook-id": "m", "webhook-timestamp": time, "webhook-signature": signature } });
  const good = request(`v1a,${sign(null, Buffer.from(`m.${time}.${BODY}`), privateKey).toString("base64")}`);
  expect(await statusOf("standard-webhooks", good, { secret })).toBe("valid");
  expect(await statusOf("standard-webhooks", good, { secret: "not base64" })).toBe("invalid");
  expect(
    (await verdictOf("standard-webhooks", request(`v1,${hmac(raw, `m.${time}.${BODY}`, "base64")}`), { secret }))
      .status,
  ).toBe("invalid");
  expect(() => signedBy("standard-webhooks", hook(), { secret })).toThrow("the public key alone");
});
