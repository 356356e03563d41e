import type { Body } from "../body/read-body.ts";
import { isObject, type JsonObject, type JsonValue } from "../json/value.ts";
import { encode, utf8 } from "../signatures/bytes.ts";
import { credentialOf, isPublicKey } from "../signatures/check.ts";
import type { SigningProvider } from "../signatures/names.ts";
import type { Hashing } from "../signatures/scheme.ts";
import { standardWebhooks } from "../signatures/schemes/standard-webhooks.ts";
import { CRC_TOKEN } from "../signatures/schemes.ts";
import type { Verdict } from "../signatures/verify.ts";
import type { Fields } from "../wire/request.ts";

interface HandshakeRequest {
  method: string;
  headers: Record<string, string>;
  query: Fields;
  body: Body;
  /** Missing on an endpoint that checks no signatures. */
  signing?: { provider: SigningProvider; secret: string; verdict: Verdict; hashing: Hashing };
}

/** A provider's test of a new URL, and the answer that passes it. */
export interface Handshake {
  provider: string;
  /** Its provider signs it, so under `reject` it is answered only if the signature is valid. */
  isSigned?: boolean;
  status: number;
  headers: Record<string, string>;
  body: string;
  /** For a person to open. The sender chose it, so it is never fetched. */
  confirmUrl?: string;
}

type Answer = Omit<Handshake, "provider">;
/** `fields` are those of a posted JSON object or form, or of the one object in a posted list. */
type Rule = (request: HandshakeRequest, fields: JsonObject) => Answer | false | undefined;

const MAX_TOKEN_LENGTH = 2048;

const isToken = (value: unknown): value is string =>
  typeof value === "string" && value !== "" && value.length <= MAX_TOKEN_LENGTH;
const inHeader = (value: unknown): value is string => isToken(value) && /^[ -~]+$/.test(value);
const text = (body = ""): Answer => ({ status: 200, headers: { "content-type": "text/plain; charset=utf-8" }, body });
const json = (value: object): Answer => ({
  status: 200,
  headers: { "content-type": "application/json" },
  body: JSON.stringify(value),
});
const echo = (value: unknown) => isToken(value) && text(value);
const signed = (answer: Answer | false) => answer && { ...answer, isSigned: true };
const within = (value: JsonValue | undefined): JsonObject => (isObject(value) ? value : {});
const link = (value: unknown) => (isToken(value) && /^https:\/\/\S+$/.test(value) ? value : undefined);

function hmac(hashing: Hashing, key: Uint8Array, message: string): Uint8Array {
  const hash = hashing.createHmac("sha256", key);
  hash.update(utf8(message));
  return hash.digest();
}

/** The first that answers wins. */
const RULES: Record<string, Rule> = {
  twitch: ({ headers }, { challenge }) =>
    headers["twitch-eventsub-message-type"] === "webhook_callback_verification" && signed(echo(challenge)),
  slack: (_, { type, challenge, ssl_check }) =>
    ssl_check === "1" ? text() : type === "url_verification" && signed(echo(challenge)),
  meta: ({ method, query }) => method === "GET" && query["hub.mode"] === "subscribe" && echo(query["hub.challenge"]),
  dropbox: ({ method, query }) => method === "GET" && echo(query.challenge),
  "microsoft-graph": ({ method, query }) => method === "POST" && echo(query.validationToken),
  monday: (_, fields) => Object.keys(fields).length === 1 && isToken(fields.challenge) && json(fields),
  okta: ({ headers: { "x-okta-verification-challenge": verification } }) =>
    isToken(verification) && json({ verification }),
  asana: ({ headers: { "x-hook-secret": secret } }) =>
    inHeader(secret) && { ...text(), headers: { "x-hook-secret": secret } },
  trello: ({ method }) => method === "HEAD" && text(),
  sns: ({ headers }, { SubscribeURL }) =>
    headers["x-amz-sns-message-type"] === "SubscriptionConfirmation" && { ...text(), confirmUrl: link(SubscribeURL) },

  discord({ headers }, { type, event }) {
    if (!("x-signature-ed25519" in headers) || event !== undefined) return undefined;
    return signed(type === 0 ? { ...json({}), status: 204, body: "" } : type === 1 && json({ type: 1 }));
  },

  "event-grid"({ headers }, { data }) {
    const { validationCode, validationUrl } = within(data);
    if (headers["aeg-event-type"] !== "SubscriptionValidation" || !isToken(validationCode)) return undefined;
    return { ...json({ validationResponse: validationCode }), confirmUrl: link(validationUrl) };
  },

  cloudevents({ method, headers }) {
    const origin = headers["webhook-request-origin"];
    if (method !== "OPTIONS" || !inHeader(origin)) return undefined;
    const consent = { "webhook-allowed-origin": origin, "webhook-allowed-rate": "*", allow: "POST" };
    return { ...text(), headers: consent, confirmUrl: link(headers["webhook-request-callback"]) };
  },

  // The reply is an HMAC of the sender's text under the key that signs events, so only Zoom itself may ask for one.
  zoom({ signing }, { event, payload }) {
    const { plainToken } = within(payload);
    if (signing?.provider !== "zoom" || signing.verdict.status !== "valid") return undefined;
    if (event !== "endpoint.url_validation" || !isToken(plainToken)) return undefined;
    const encryptedToken = encode(hmac(signing.hashing, utf8(signing.verdict.secret as string), plainToken), "hex");
    return signed(json({ plainToken, encryptedToken }));
  },

  // Anyone may ask, so the text has to be a token that no app would parse as an event.
  x({ method, query: { crc_token: token }, signing }) {
    if (method !== "GET" || signing?.provider !== "x" || !isToken(token)) return undefined;
    if (!CRC_TOKEN.test(token) || /^(?:-?\d+(?:e[+-]?\d+)?|true|false|null)$/i.test(token)) return undefined;
    return json({ response_token: `sha256=${encode(hmac(signing.hashing, utf8(signing.secret), token), "base64")}` });
  },

  // Its key is derived from the secret, and signs no event.
  "standard-webhooks"({ headers: { "webhook-challenge": challenge }, signing }) {
    if (signing?.provider !== "standard-webhooks" || !isToken(challenge) || isPublicKey(signing.secret))
      return undefined;
    const { key } = credentialOf(standardWebhooks, signing.secret);
    const proof = key && encode(hmac(signing.hashing, hmac(signing.hashing, key, "wev-v1"), challenge), "base64");
    return proof !== undefined && { status: 204, headers: { "webhook-challenge-response": `v1,${proof}` }, body: "" };
  },
};

function postedFields({ method, body }: HandshakeRequest): JsonObject {
  if (method !== "POST") return {};
  if (body.kind !== "json") return body.kind === "form" ? body.fields : {};
  return within(Array.isArray(body.value) && body.value.length === 1 ? body.value[0] : body.value);
}

export function findHandshake(request: HandshakeRequest): Handshake | undefined {
  const fields = postedFields(request);
  for (const [provider, rule] of Object.entries(RULES)) {
    const answer = rule(request, fields);
    if (answer) return { provider, ...answer };
  }
  return undefined;
}
