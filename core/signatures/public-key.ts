import { decode } from "./bytes.ts";
import type { Claim } from "./scheme.ts";

type Bytes = Uint8Array<ArrayBuffer>;
type PublicKeyMethod = "ed25519" | "ecdsa";

const P256_BYTES = 32;
/** Each costs a public-key operation, and a sender can list thousands. */
const MAX_SIGNATURES_TRIED = 5;

export function importPublicKey(method: PublicKeyMethod, key: Uint8Array) {
  if (method === "ed25519") return crypto.subtle.importKey("raw", key as Bytes, "Ed25519", false, ["verify"]);
  return crypto.subtle.importKey("spki", key as Bytes, { name: "ECDSA", namedCurve: "P-256" }, false, ["verify"]);
}

/** Web Crypto takes an ECDSA signature as two bare numbers, and SendGrid sends them wrapped in DER. */
function fromDer(der: Uint8Array): Bytes {
  const raw = new Uint8Array(2 * P256_BYTES);
  let at = 2;
  for (const end of [P256_BYTES, 2 * P256_BYTES]) {
    const length = der[at + 1] as number;
    if (der[at] !== 0x02 || length > P256_BYTES + 1) throw new Error("It is not DER.");
    const digits = der.subarray(at + 2, at + 2 + length).subarray(-P256_BYTES);
    raw.set(digits, end - digits.length);
    at += 2 + length;
  }
  if (der[0] !== 0x30 || der[1] !== at - 2 || der.length !== at) throw new Error("It is not DER.");
  return raw;
}

export async function holdsUnderPublicKey(claim: Claim, key: Uint8Array, message: Bytes): Promise<boolean> {
  const method = claim.method as PublicKeyMethod;
  const algorithm = method === "ed25519" ? "Ed25519" : { name: "ECDSA", hash: "SHA-256" };
  async function holds(signature: string): Promise<boolean> {
    const bytes = decode(signature, claim.encoding);
    return crypto.subtle.verify(
      algorithm,
      await importPublicKey(method, key),
      method === "ecdsa" ? fromDer(bytes) : bytes,
      message,
    );
  }
  const outcomes = await Promise.all(
    claim.signatures.slice(0, MAX_SIGNATURES_TRIED).map((signature) => holds(signature).catch(() => false)),
  );
  return outcomes.includes(true);
}
