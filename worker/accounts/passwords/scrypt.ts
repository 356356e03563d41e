import { Buffer } from "node:buffer";
import { randomBytes, scryptSync, timingSafeEqual } from "node:crypto";

/** One of OWASP's settings for scrypt. It takes 16 MiB, which an isolate of 128 MB can spare. */
const COST = { N: 2 ** 14, r: 8, p: 5 };
const KEY_BYTES = 32;

function derive(password: string, salt: string, cost: typeof COST): Buffer {
  return scryptSync(password.normalize("NFKC"), salt, KEY_BYTES, cost);
}

/** The hash names its cost, so that a later release can raise it. */
export async function hash(password: string): Promise<string> {
  const salt = randomBytes(16).toString("hex");
  return ["scrypt", COST.N, COST.r, COST.p, salt, derive(password, salt, COST).toString("hex")].join("$");
}

export async function verify({ hash, password }: { hash: string; password: string }): Promise<boolean> {
  const [, N, r, p, salt, key] = hash.split("$") as [string, string, string, string, string, string];
  return timingSafeEqual(derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) }), Buffer.from(key, "hex"));
}
