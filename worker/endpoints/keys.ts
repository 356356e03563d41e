import { Buffer } from "node:buffer";
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";

const PREFIXES = { key: "hdk_", token: "hdt_", link: "hdl_", session: "hds_", invitation: "hdi_", device: "hdd_" };
const ANY_SECRET = new RegExp(`(?:${Object.values(PREFIXES).join("|")})[0-9a-f]{48}`);

type SecretKind = keyof typeof PREFIXES;

export function newKey(kind: SecretKind = "key"): string {
  return `${PREFIXES[kind]}${randomBytes(24).toString("hex")}`;
}

export function looksLike(kind: SecretKind, secret: string): boolean {
  return secret.startsWith(PREFIXES[kind]);
}

/** Whether it holds a secret of any kind that this server issues. */
export function holdsKey(text: string): boolean {
  return ANY_SECRET.test(text);
}

export function bearerOf(authorization: string | null | undefined): string | undefined {
  return /^bearer\s+(.+)$/i.exec(authorization ?? "")?.[1];
}

/** A key is 192 random bits, so a fast hash is enough. */
export function hashKey(key: string): string {
  return createHash("sha256").update(key).digest("hex");
}

export function isSameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(hashKey(given)), Buffer.from(hashKey(expected)));
}
