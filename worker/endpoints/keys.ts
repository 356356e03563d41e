import { Buffer } from "node:buffer";
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";

export function newKey(): string {
  return `hdk_${randomBytes(24).toString("hex")}`;
}

export function holdsKey(text: string): boolean {
  return /hdk_[0-9a-f]{48}/.test(text);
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
