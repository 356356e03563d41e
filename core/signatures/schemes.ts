import type { SchemeSettings } from "../wire/signature.ts";
import { decode, textOf } from "./bytes.ts";
import type { SigningProvider } from "./names.ts";
import {
  BODY,
  type Clock,
  ISO_TIME,
  MILLISECONDS,
  requiredHeader,
  type Scheme,
  SECONDS,
  Unreadable,
  withHeaders,
} from "./scheme.ts";
import { headerScheme, listScheme } from "./schemes/header.ts";
import { hubspot } from "./schemes/hubspot.ts";
import { linear, mailgun } from "./schemes/in-body.ts";
import { gitlab, standardWebhooks } from "./schemes/standard-webhooks.ts";
import { twilio } from "./schemes/twilio.ts";

const hubSignature = headerScheme({ headers: ["x-hub-signature-256"], prefix: "sha256=" });
const legacyHubSignature = headerScheme({
  headers: ["x-hub-signature"],
  prefix: "sha1=",
  hash: "sha1",
}) as Required<Scheme>;

/** The SHA-1 signature is never checked, but an app may, so it is renewed along with the other. */
const github: Scheme = {
  ...hubSignature,
  sign(request, signer) {
    const signed = (hubSignature as Required<Scheme>).sign(request, signer);
    if (!("x-hub-signature" in request.headers)) return signed;
    return legacyHubSignature.sign(signed, {
      ...signer,
      signatureOf: (stamped) => signer.signatureOf(stamped, legacyHubSignature),
    });
  },
};

const versionZero = (header: string, timeHeader: string, toleranceSeconds?: number) =>
  headerScheme({
    headers: [header],
    prefix: "v0=",
    timestamp: { header: timeHeader },
    message: (time) => [`v0:${time}:`, BODY],
    toleranceSeconds,
  });

const TWITCH_ID = "twitch-eventsub-message-id";
const twitch = headerScheme({
  headers: ["twitch-eventsub-message-signature"],
  prefix: "sha256=",
  timestamp: { header: "twitch-eventsub-message-timestamp", clock: ISO_TIME },
  message: (time, request) => [requiredHeader(request, TWITCH_ID) + time, BODY],
  toleranceSeconds: 600,
}) as Required<Scheme>;

/** X's handshake has us sign any text of this form for anyone, so no such body can count as signed by X. */
export const CRC_TOKEN = /^[\w+/-]{1,128}={0,2}$/;
const LONGEST_CRC_TOKEN = 130;
const x = headerScheme({
  headers: ["x-twitter-webhooks-signature"],
  prefix: "sha256=",
  encoding: "base64",
  message(_, { body }) {
    if (body.length > LONGEST_CRC_TOKEN || !CRC_TOKEN.test(textOf(body))) return [BODY];
    throw new Unreadable("The body is a bare token, which anyone can have signed through the handshake.");
  },
});

const SCHEMES: Record<Exclude<SigningProvider, "generic">, Scheme> = {
  github,
  stripe: listScheme({
    header: "stripe-signature",
    separator: ",",
    timeKey: "t",
    signatureKey: "v1",
    joint: ".",
    toleranceSeconds: 300,
  }),
  shopify: headerScheme({ headers: ["x-shopify-hmac-sha256", "shopify-hmac-sha256"], encoding: "base64" }),
  slack: versionZero("x-slack-signature", "x-slack-request-timestamp", 300),
  gitlab,
  "standard-webhooks": standardWebhooks,
  twilio,
  discord: headerScheme({
    headers: ["x-signature-ed25519"],
    method: "ed25519",
    key: (secret) => decode(secret, "hex"),
    timestamp: { header: "x-signature-timestamp" },
    message: (time) => [time, BODY],
  }),
  paddle: listScheme({
    header: "paddle-signature",
    separator: ";",
    timeKey: "ts",
    signatureKey: "h1",
    joint: ":",
    toleranceSeconds: 5,
  }),
  linear,
  zoom: versionZero("x-zm-signature", "x-zm-request-timestamp"),
  meta: github,
  twitch: {
    ...twitch,
    sign: (request, signer) =>
      twitch.sign(withHeaders(request, { [TWITCH_ID]: request.headers[TWITCH_ID] ?? crypto.randomUUID() }), signer),
  },
  square: headerScheme({
    headers: ["x-square-hmacsha256-signature"],
    encoding: "base64",
    message: (_, { url }) => [url, BODY],
  }),
  hubspot,
  sendgrid: headerScheme({
    headers: ["x-twilio-email-event-webhook-signature"],
    method: "ecdsa",
    encoding: "base64",
    key: (secret) => decode(secret.replace(/-----[A-Z ]+-----|\s/g, ""), "base64"),
    timestamp: { header: "x-twilio-email-event-webhook-timestamp" },
    message: (time) => [time, BODY],
  }),
  mailgun,
  x,
};

/** Seconds, milliseconds or an ISO time, whichever it is. */
const ANY_TIME: Clock = {
  read: (text) => (/^\d{12,}$/.test(text) ? MILLISECONDS : /^\d+$/.test(text) ? SECONDS : ISO_TIME).read(text),
  write: SECONDS.write,
};

export function schemeOf(settings: SchemeSettings): Scheme {
  if (settings.provider !== "generic") return SCHEMES[settings.provider];
  const { header = "x-webhook-signature", algorithm, encoding, prefix, timestamp_header } = settings;
  return headerScheme({
    headers: [header],
    hash: algorithm,
    encoding,
    prefix,
    timestamp: timestamp_header ? { header: timestamp_header, clock: ANY_TIME } : undefined,
    message: (time) => (timestamp_header ? [`${time}.`, BODY] : [BODY]),
    toleranceSeconds: 300,
  });
}
