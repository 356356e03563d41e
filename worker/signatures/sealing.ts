import { Buffer } from "node:buffer";
import { createCipheriv, createDecipheriv, createHash, randomBytes } from "node:crypto";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";

const MIN_KEY_LENGTH = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

function deploymentKey({ DEPLOYMENT_KEY = "" }: Env): Buffer {
  if (DEPLOYMENT_KEY.length >= MIN_KEY_LENGTH) return createHash("sha256").update(DEPLOYMENT_KEY).digest();
  const message = `Signing secrets need the server's DEPLOYMENT_KEY to be set, to ${MIN_KEY_LENGTH} or more random characters.`;
  throw new Refusal(503, "misconfigured", message);
}

/** The endpoint's id is authenticated along with the secret, so that it opens in no other row. */
export function seal(env: Env, endpointId: string, secret: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv("aes-256-gcm", deploymentKey(env), nonce);
  cipher.setAAD(Buffer.from(endpointId));
  const text = Buffer.concat([cipher.update(Buffer.from(secret)), cipher.final()]);
  return Buffer.concat([nonce, text, cipher.getAuthTag()]).toString("base64");
}

/** Gives the refusal in place of throwing it, since most callers go on without the secret. */
export function unseal(env: Env, endpointId: string, sealed: string): string | Refusal {
  try {
    const bytes = Buffer.from(sealed, "base64");
    const decipher = createDecipheriv("aes-256-gcm", deploymentKey(env), bytes.subarray(0, NONCE_BYTES));
    decipher.setAAD(Buffer.from(endpointId));
    decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString();
  } catch (error) {
    if (error instanceof Refusal) return error;
    const message = "The secret was stored under another DEPLOYMENT_KEY. Restore that key, or set the secret again.";
    return new Refusal(503, "secret_unreadable", message);
  }
}
