import type { SchemeSettings } from "../wire/signature.ts";
import { type Credential, credentialOf, holds, isPublicKeyClaim, startCheck } from "./check.ts";
import { explainMismatch, explainMissing } from "./explain.ts";
import { type Claim, type Hashing, type SignedRequest, Unreadable } from "./scheme.ts";
import { schemeOf } from "./schemes.ts";

export interface Verdict {
  status: "valid" | "stale" | "invalid" | "missing" | "unchecked";
  /** For the endpoint's owner alone. It never holds a secret or a signature. */
  reason: string | null;
  /** The one that matched. */
  secret?: string;
}

interface Verifier {
  settings: SchemeSettings;
  /** The current one first. */
  secrets: string[];
  hashing: Hashing;
  /** When the request arrived. */
  nowMs: number;
}

/** `urls` are those that the provider may have called, from `signedUrls`. */
type RequestHead = Pick<SignedRequest, "method" | "headers"> & { urls: string[] };

/** A clock that runs ahead is allowed this much, however strict the provider is about age. */
const AHEAD_SECONDS = 300;

function matched({ timeMs }: Claim, { secret }: Credential, { settings, nowMs }: Verifier): Verdict {
  const limit = settings.tolerance_seconds ?? schemeOf(settings).toleranceSeconds;
  const age = Math.trunc((nowMs - (timeMs ?? nowMs)) / 1000);
  if (!limit || (age <= limit && -age <= Math.max(limit, AHEAD_SECONDS)))
    return { status: "valid", reason: null, secret };
  const when = age > 0 ? `${age} seconds old, and the limit is ${limit}` : `${-age} seconds in the future`;
  return { status: "stale", reason: `The signature matches, but its timestamp is ${when}.`, secret };
}

/** What the request claims under each URL, or the verdict if there is nothing to check. */
function claimsOf(head: RequestHead, body: Uint8Array, verifier: Verifier): Claim[] | Verdict {
  const scheme = schemeOf(verifier.settings);
  try {
    const all = head.urls.flatMap((url) => scheme.claims({ ...head, url, body }, verifier));
    // Most schemes make the same claim under every URL.
    const claims = [...new Map(all.map((claim) => [JSON.stringify(claim), claim])).values()];
    return claims.length > 0 ? claims : { status: "missing", reason: explainMissing(head.headers, verifier.settings) };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return { status: "invalid", reason: error.message };
  }
}

function pairsOf(claims: Claim[], { settings, secrets }: Verifier): [Claim, Credential][] {
  const credentials = secrets.map((secret) => credentialOf(schemeOf(settings), secret));
  return claims.flatMap((claim) => credentials.map((credential): [Claim, Credential] => [claim, credential]));
}

export async function verify(head: RequestHead, body: Uint8Array, verifier: Verifier): Promise<Verdict> {
  const claims = claimsOf(head, body, verifier);
  if (!Array.isArray(claims)) return claims;
  for (const [claim, credential] of pairsOf(claims, verifier)) {
    if (await holds(claim, credential, body, verifier.hashing)) return matched(claim, credential, verifier);
  }
  const request = { ...head, url: head.urls[0] as string, body };
  return { status: "invalid", reason: await explainMismatch(request, verifier.secrets[0] as string, verifier) };
}

interface Verifying {
  update(piece: Uint8Array): void;
  finish(): Verdict;
}

const TOO_LARGE: Verdict = {
  status: "unchecked",
  reason: "This signature needs the whole body at once, and the body is too large.",
};

/** `verify`, for a body too large to hold. A mismatch is not explained, since that takes trying the body again. */
export function startVerifying(head: RequestHead, verifier: Verifier): Verifying {
  const settled = (verdict: Verdict) => ({ update() {}, finish: () => verdict });
  const scheme = schemeOf(verifier.settings);
  const isSigned = scheme.headers.length === 0 || scheme.headers.some((name) => name in head.headers);
  if (scheme.needsWholeBody && isSigned) return settled(TOO_LARGE);
  const claims = claimsOf(head, new Uint8Array(), verifier);
  if (!Array.isArray(claims)) return settled(claims);

  const streamed = claims.filter((claim) => !isPublicKeyClaim(claim));
  const checks = pairsOf(streamed, verifier).map((pair) => ({ pair, check: startCheck(...pair, verifier.hashing) }));
  return {
    update(piece) {
      for (const { check } of checks) check.update(piece);
    },
    finish() {
      const found = checks.find(({ check }) => check.holds());
      if (found) return matched(...found.pair, verifier);
      return streamed.length < claims.length
        ? TOO_LARGE
        : { status: "invalid", reason: "The signature does not match." };
    },
  };
}
