import { type SignedRequest, Unreadable } from "../../core/signatures/scheme.ts";
import { schemeOf } from "../../core/signatures/schemes.ts";
import { sign } from "../../core/signatures/sign.ts";
import { CHUNK_BYTES } from "../bodies/storage.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { type Signable, signingOf } from "./setting.ts";
import { hashing } from "./verdict.ts";

const cannotSign = (message: string) => new Refusal(400, "cannot_sign", message);

/** Signs whatever it is given with the endpoint's current secret, so only the owner's own calls may lead here. */
export function resign(env: Env, endpoint: Signable, request: SignedRequest, now: number): SignedRequest {
  const signing = signingOf(env, endpoint);
  if (!signing) throw cannotSign("This endpoint has no secret to sign with. Set its signature first.");
  const { settings, secret } = signing;
  if (secret instanceof Refusal) throw secret;
  if (schemeOf(settings).needsWholeBody && request.body.length >= CHUNK_BYTES) {
    throw cannotSign("This provider's signature needs the body parsed, and the body is too large.");
  }
  try {
    return sign(request, secret, now, { settings, hashing });
  } catch (error) {
    throw error instanceof Unreadable ? cannotSign(error.message) : error;
  }
}
