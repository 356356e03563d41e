import * as hashing from "node:crypto";
import { sign } from "../../../core/signatures/sign.ts";
import { verify } from "../../../core/signatures/verify.ts";

export const URL = "https://hooks.example/hooks/shop/?a=1";
export const BODY = '{"id":12345678901234567890,"note":"café"}';
export const SECRET = `whsec_${Buffer.from("a secret of twenty-four!").toString("base64")}`;

export const hook = ({ body = BODY, headers, ...rest } = {}) => ({
  method: "POST",
  url: URL,
  headers: { "content-type": "application/json", ...headers },
  body: Buffer.from(body),
  ...rest,
});

export const textOf = ({ body }) => Buffer.from(body).toString();
export const hmac = (key, message, encoding = "hex", name = "sha256") =>
  hashing.createHmac(name, key).update(message).digest(encoding);
const settingsOf = (provider) => (typeof provider === "string" ? { provider } : provider);

export const verifierOf = (provider, { secret = SECRET, nowMs = Date.now() } = {}) => ({
  settings: settingsOf(provider),
  secrets: [secret].flat(),
  hashing,
  nowMs,
});
export const verdictOf = (provider, request, options) =>
  verify({ ...request, urls: [request.url] }, request.body, verifierOf(provider, options));
export const statusOf = async (...input) => (await verdictOf(...input)).status;
export const signedBy = (provider, request = hook(), { secret = SECRET, nowMs = Date.now() } = {}) =>
  sign(request, secret, nowMs, { settings: settingsOf(provider), hashing });
