import type { SchemeSettings } from "../wire/signature.ts";

type HashName = "sha1" | "sha256" | "sha512";
export type Encoding = "hex" | "base64";

interface Hash {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** Web Crypto cannot hash a stream, so the caller brings its runtime's own. `node:crypto` fits as it is. */
export interface Hashing {
  createHash(name: HashName): Hash;
  createHmac(name: HashName, key: Uint8Array): Hash;
}

/** A request as its provider sent it. Header names are in lower case. */
export interface SignedRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body: Uint8Array;
}

export const BODY = Symbol("body");
export const SECRET = Symbol("secret");
export type Part = string | typeof BODY | typeof SECRET;

/** What a request says about itself: that one of `signatures` is over `message`. */
export interface Claim {
  /** `digest` has no key but a `SECRET` among the parts, and with `token` the signature is the secret itself. */
  method: "hmac" | "digest" | "token" | "ed25519" | "ecdsa";
  hash?: HashName;
  encoding: Encoding;
  signatures: string[];
  message: Part[];
  timeMs?: number;
}

export interface SchemeContext {
  settings: SchemeSettings;
  hashing: Hashing;
}

export interface Signer extends SchemeContext {
  secret: string;
  nowMs: number;
  /** The signature for the first claim that this request makes, under this scheme or another. */
  signatureOf(request: SignedRequest, scheme?: Scheme): string;
}

export interface Scheme {
  /** Where the signature is. Any one of them marks a request as signed this way, and the first is the usual one. */
  headers: string[];
  toleranceSeconds?: number;
  /** Its claims cannot be known, or checked, as the body streams past. */
  needsWholeBody?: boolean;
  /** By default the secret's UTF-8. Throws if the secret is not of the right form. */
  key?(secret: string): Uint8Array;
  /** None if the request is not signed. Throws `Unreadable`. */
  claims(request: SignedRequest, context: SchemeContext): Claim[];
  /** Missing where only the provider can sign. */
  sign?(request: SignedRequest, signer: Signer): SignedRequest;
}

/** A signature that is there, but not in the scheme's form. The message is for the endpoint's owner. */
export class Unreadable extends Error {}

export function withHeaders(request: SignedRequest, headers: Record<string, string>): SignedRequest {
  return { ...request, headers: { ...request.headers, ...headers } };
}

export function requiredHeader({ headers }: SignedRequest, name: string): string {
  if (Object.hasOwn(headers, name)) return headers[name] as string;
  throw new Unreadable(`The ${name} header is missing.`);
}

export interface Clock {
  read(text: string): number;
  write(ms: number): string;
}

export const SECONDS: Clock = {
  read: (text) => (/^\d+$/.test(text) ? Number(text) * 1000 : Number.NaN),
  write: (ms) => String(Math.floor(ms / 1000)),
};
export const MILLISECONDS: Clock = { read: (text) => SECONDS.read(text) / 1000, write: String };
export const ISO_TIME: Clock = { read: Date.parse, write: (ms) => new Date(ms).toISOString() };

export function readTime(text: string, clock: Clock): number {
  const ms = clock.read(text);
  if (Number.isFinite(ms)) return ms;
  throw new Unreadable("The signature's timestamp cannot be read.");
}
