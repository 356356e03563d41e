import { fromBase64, toBase64 } from "../body/base64.ts";
import { toHex } from "../body/hex.ts";
import { concat, utf8 } from "../signatures/bytes.ts";

const SECRET_PREFIX = "whsec_";
const SECRET_BYTES = 32;

interface Signer {
  signing: "hookdiff" | "standard-webhooks";
  /** Each one signs, so that a receiver can hold either while a secret is rotated. */
  secrets: string[];
  /** The same on every attempt. */
  id: string;
  nowMs: number;
}

/** The HMAC-SHA256 of the prefix followed by the body. */
type BodyHmac = (key: Uint8Array<ArrayBuffer>, prefix: string) => Promise<Uint8Array>;

/** In the form that Standard Webhooks asks for, so that one secret serves either way of signing. */
export function newSecret(): string {
  return SECRET_PREFIX + toBase64(crypto.getRandomValues(new Uint8Array(SECRET_BYTES)));
}

/** For a body that is in memory. */
export function hmacOf(body: Uint8Array): BodyHmac {
  return async (bytes, prefix) => {
    const key = await crypto.subtle.importKey("raw", bytes, { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
    return new Uint8Array(await crypto.subtle.sign("HMAC", key, concat([utf8(prefix), body])));
  };
}

/** The headers that name and sign one attempt. */
export async function signatureHeaders(signer: Signer, hmac: BodyHmac): Promise<Record<string, string>> {
  const { signing, secrets, id, nowMs } = signer;
  const time = Math.floor(nowMs / 1000);
  if (signing === "hookdiff") {
    const digests = await Promise.all(secrets.map((secret) => hmac(utf8(secret), `${time}.`)));
    const signatures = digests.map((digest) => `v1=${toHex(digest)}`);
    return { "hookdiff-delivery-id": id, "hookdiff-signature": `t=${time},${signatures.join(",")}` };
  }
  const keys = secrets.map((secret) => fromBase64(secret.slice(SECRET_PREFIX.length)));
  const digests = await Promise.all(keys.map((key) => hmac(key, `${id}.${time}.`)));
  return {
    "hookdiff-delivery-id": id,
    "webhook-id": id,
    "webhook-timestamp": String(time),
    "webhook-signature": digests.map((digest) => `v1,${toBase64(digest)}`).join(" "),
  };
}
