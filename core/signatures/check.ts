import { concat, encode, sameText, utf8 } from "./bytes.ts";
import { holdsUnderPublicKey } from "./public-key.ts";
import { BODY, type Claim, type Hashing, type Part, type Scheme } from "./scheme.ts";

/** A secret, and the key that it stands for. The key is missing if the secret is not of the scheme's form. */
export interface Credential {
  secret: string;
  key: Uint8Array | undefined;
}

export function credentialOf(scheme: Scheme, secret: string): Credential {
  try {
    return { secret, key: (scheme.key ?? utf8)(secret) };
  } catch {
    return { secret, key: undefined };
  }
}

export const isPublicKeyClaim = ({ method }: Claim): boolean => method === "ed25519" || method === "ecdsa";

/** Anyone has a public key, so it must never serve as the key of an HMAC. */
export const isPublicKey = (secret: string): boolean => secret.startsWith("whpk_");

/** The signature that a claim of a shared secret should have, computed as the body passes. */
interface Signing {
  update(piece: Uint8Array): void;
  finish(): string;
}

export function startSigning(claim: Claim, { secret, key }: Credential, hashing: Hashing): Signing {
  const name = claim.hash ?? "sha256";
  const hash = claim.method === "hmac" ? hashing.createHmac(name, key as Uint8Array) : hashing.createHash(name);
  const bodyAt = claim.message.indexOf(BODY);
  const write = (parts: Part[]) => parts.map((part) => hash.update(utf8(typeof part === "string" ? part : secret)));
  write(claim.message.slice(0, Math.max(bodyAt, 0)));
  return {
    update: (piece) => bodyAt >= 0 && hash.update(piece),
    finish() {
      write(claim.message.slice(bodyAt + 1));
      return encode(hash.digest(), claim.encoding);
    },
  };
}

interface Check {
  update(piece: Uint8Array): void;
  holds(): boolean;
}

/** For any claim but one under a public key. */
export function startCheck(claim: Claim, credential: Credential, hashing: Hashing): Check {
  if (claim.method === "token") {
    // Compared as hashes, so that the time taken does not tell the secret's length either.
    const hashed = (secret: string) => startSigning({ ...claim, message: [secret] }, credential, hashing).finish();
    return { update() {}, holds: () => sameText(hashed(credential.secret), hashed(claim.signatures[0] as string)) };
  }
  if (!credential.key?.length || isPublicKey(credential.secret)) return { update() {}, holds: () => false };
  const signing = startSigning(claim, credential, hashing);
  return {
    update: signing.update,
    holds() {
      const expected = signing.finish();
      return claim.signatures.some((given) =>
        sameText(expected, claim.encoding === "hex" ? given.toLowerCase() : given),
      );
    },
  };
}

export async function holds(
  claim: Claim,
  credential: Credential,
  body: Uint8Array,
  hashing: Hashing,
): Promise<boolean> {
  if (isPublicKeyClaim(claim)) {
    const message = concat(claim.message.map((part) => (typeof part === "string" ? utf8(part) : body)));
    return credential.key !== undefined && holdsUnderPublicKey(claim, credential.key, message);
  }
  const check = startCheck(claim, credential, hashing);
  check.update(body);
  return check.holds();
}
