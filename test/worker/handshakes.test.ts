import { generateKeyPairSync, sign } from "node:crypto";
import { describe, expect, it } from "vitest";
import { newEndpoint } from "./support/client.ts";
import { change, exchange, hmac, OTHER_KEY, publicKeyOf, SECRET, signed, signingEndpoint } from "./support/signing.ts";

const CHALLENGE = '{"type":"url_verification","challenge":"<b>"}';

describe("a handshake", () => {
  it("is answered as plain text and marked, ahead of json_only and the response, unless switched off", async () => {
    const endpoint = await newEndpoint({ json_only: true, response: { status: 202 } });
    expect(await exchange(endpoint, undefined, { suffix: "?challenge=%3Cb%3E" })).toMatchObject({
      status: 200,
      text: "<b>",
      headers: { "content-type": "text/plain; charset=utf-8", "x-content-type-options": "nosniff" },
      stored: { handshake: { provider: "dropbox", confirm_url: null }, rejected: false, response_status: 200 },
    });
    const headers = { "x-amz-sns-message-type": "SubscriptionConfirmation" };
    const { handshake } = await endpoint.capture('{"SubscribeURL":"https://sns.invalid/a"}', { headers });
    expect(handshake).toEqual({ provider: "sns", confirm_url: "https://sns.invalid/a" });
    await change(endpoint, { handshakes: false });
    expect(await exchange(endpoint, CHALLENGE)).toMatchObject({ status: 202, stored: { handshake: null } });
  });

  it("under reject is answered if its provider sends it unsigned, and is still marked rejected", async () => {
    const endpoint = await signingEndpoint({ on_invalid: "reject" });
    const unsigned = await exchange(endpoint, '{"forged":1}', { suffix: "?validationToken=a" });
    expect(unsigned).toMatchObject({ status: 200, text: "a", stored: { rejected: true, response_status: 200 } });
    expect((await exchange(endpoint, CHALLENGE)).status).toBe(401);
    expect(await exchange(endpoint, CHALLENGE, signed(CHALLENGE))).toMatchObject({
      text: "<b>",
      stored: { rejected: false },
    });
  });

  it("is computed from the secret on that provider's endpoint alone", async () => {
    const ask = async (provider) =>
      (await (await signingEndpoint({ provider })).send(undefined, { suffix: "?crc_token=abc" })).json();
    expect(await ask("x")).toEqual({ response_token: `sha256=${hmac("abc", SECRET, "base64")}` });
    expect(await ask("github")).toEqual({ success: true });
  });

  it("of Discord passes under its Ed25519 key, and anything else gets 401 even under flag", async () => {
    const pair = generateKeyPairSync("ed25519");
    const endpoint = await signingEndpoint({
      provider: "discord",
      secret: publicKeyOf(pair).subarray(-32).toString("hex"),
    });
    const signature = sign(null, Buffer.from('1{"type":0}'), pair.privateKey).toString("hex");
    const headers = { "x-signature-timestamp": "1", "x-signature-ed25519": signature };
    expect(await exchange(endpoint, '{"type":0}', { headers })).toMatchObject({
      status: 204,
      stored: { response_status: 204 },
    });
    for (const options of [{ headers }, {}, { suffix: "?validationToken=a" }]) {
      expect(await exchange(endpoint, '{"type":1}', options)).toMatchObject({
        status: 401,
        stored: { rejected: true },
      });
    }
    expect((await endpoint.send("{}", { bindings: OTHER_KEY })).status).toBe(200);
  });
});
