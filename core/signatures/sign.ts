import { encode } from "./bytes.ts";
import { credentialOf, isPublicKey, startSigning } from "./check.ts";
import { HAS_PUBLIC_KEY, PROVIDER_LABELS, type SigningProvider } from "./names.ts";
import { importPublicKey } from "./public-key.ts";
import { type Claim, type SchemeContext, type SignedRequest, Unreadable } from "./scheme.ts";
import { schemeOf } from "./schemes.ts";

/**
 * The request as its provider would have sent it at `nowMs`. Linear's and Mailgun's body changes too, and for Twilio's
 * JSON the URL does. Throws `Unreadable` with the reason if it cannot be signed.
 */
export function sign(request: SignedRequest, secret: string, nowMs: number, context: SchemeContext): SignedRequest {
  const own = schemeOf(context.settings);
  if (!own.sign || isPublicKey(secret)) {
    throw new Unreadable(
      `Only ${PROVIDER_LABELS[context.settings.provider]} can sign this: the endpoint has the public key alone.`,
    );
  }
  const credential = credentialOf(own, secret);
  function signatureOf(stamped: SignedRequest, scheme = own): string {
    if (!credential.key) throw new Unreadable("The secret is not base64, so it gives no key to sign with.");
    const signing = startSigning(scheme.claims(stamped, context)[0] as Claim, credential, context.hashing);
    signing.update(stamped.body);
    return signing.finish();
  }
  return own.sign(request, { ...context, secret, nowMs, signatureOf });
}

/** Why this can never be the provider's public key, if so. A shared secret can be any text. */
export async function publicKeyProblem(provider: SigningProvider, secret: string): Promise<string | undefined> {
  if (!HAS_PUBLIC_KEY.includes(provider) && !isPublicKey(secret)) return undefined;
  const { key = new Uint8Array() } = credentialOf(schemeOf({ provider }), secret);
  const form =
    { sendgrid: "a P-256 key in base64", discord: "64 hex digits" }[provider as string] ??
    "whpk_ and 32 bytes in base64";
  return importPublicKey(provider === "sendgrid" ? "ecdsa" : "ed25519", key).then(
    () => undefined,
    () => `This is not a public key of ${PROVIDER_LABELS[provider]}, which is ${form}.`,
  );
}

/** 256 random bits, in the form that the provider's libraries take. */
export function generateSecret(provider: SigningProvider): string {
  const bytes = crypto.getRandomValues(new Uint8Array(32));
  if (provider === "standard-webhooks") return `whsec_${encode(bytes, "base64")}`;
  return (provider === "stripe" ? "whsec_" : "") + encode(bytes, "hex");
}
