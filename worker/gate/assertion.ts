import { createRemoteJWKSet, type JWTVerifyGetKey, jwtVerify } from "jose";
import type { Config } from "../config.ts";
import { Refusal } from "../http/refusal.ts";

/** Each keeps its team's keys for ten minutes, and fetches them again for a key that it does not know. */
const keySets = new Map<string, JWTVerifyGetKey>();

const CLOCK_TOLERANCE_SECONDS = 30;

/** What jose says of a token that is at fault. Anything else is a failure to get the keys. */
const TOKEN_FAULT = /^ERR_(?:JW[ST]_|JOSE_(?:ALG_NOT_ALLOWED|NOT_SUPPORTED)|JWKS_(?:NO|MULTIPLE)_MATCHING)/;

export async function verifyAssertion(assertion: string, access: NonNullable<Config["access"]>): Promise<void> {
  const { teamUrl, audiences } = access;
  const keys = keySets.get(teamUrl) ?? createRemoteJWKSet(new URL("/cdn-cgi/access/certs", teamUrl));
  keySets.set(teamUrl, keys);
  try {
    await jwtVerify(assertion, keys, {
      algorithms: ["RS256"],
      issuer: teamUrl,
      audience: audiences,
      requiredClaims: ["exp"],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    });
  } catch (error) {
    if (TOKEN_FAULT.test(String((error as { code?: string }).code))) {
      const message =
        "The Cloudflare Access token has expired, or was not made for this server's team and application.";
      throw new Refusal(403, "access_refused", message);
    }
    throw new Refusal(503, "access_unavailable", "Cloudflare Access's keys could not be fetched from ACCESS_TEAM_URL.");
  }
}
