import { HAS_PUBLIC_KEY, PROVIDER_LABELS } from "../../core/signatures/names.ts";
import { generateSecret, publicKeyProblem } from "../../core/signatures/sign.ts";
import type { SchemeSettings, SignatureChange, SignatureSettings } from "../../core/wire/signature.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { invalidSettings, Refusal } from "../http/refusal.ts";
import { iso } from "../time.ts";
import { seal, unseal } from "./sealing.ts";

export type Signable = Pick<EndpointRow, "id" | "signature">;

/** The JSON in an endpoint's row. Its secrets are sealed. */
interface StoredSignature {
  settings: SchemeSettings;
  on_invalid: SignatureSettings["on_invalid"];
  secret: string;
  previous?: { secret: string; expires_at: number };
}

export interface Signing extends Pick<StoredSignature, "settings" | "on_invalid"> {
  /** Or why it cannot be read. */
  secret: string | Refusal;
  /** The secrets that work at that time, the current one first. */
  secretsAt(time: number): string[];
}

function storedIn({ signature }: Signable): StoredSignature | null {
  return signature && JSON.parse(signature);
}

export function signingOf(env: Env, endpoint: Signable): Signing | undefined {
  const stored = storedIn(endpoint);
  if (!stored) return undefined;
  const { settings, on_invalid, previous } = stored;
  const secret = unseal(env, endpoint.id, stored.secret);
  const oldAt = (time: number) => previous && time < previous.expires_at && unseal(env, endpoint.id, previous.secret);
  const secretsAt = (time: number) => [secret, oldAt(time)].filter((each) => typeof each === "string");
  return { settings, on_invalid, secret, secretsAt };
}

export function presentSignature(endpoint: Signable, now: number): SignatureSettings | null {
  const stored = storedIn(endpoint);
  if (!stored) return null;
  const end = stored.previous?.expires_at ?? now;
  const previous_secret_expires_at = now < end ? iso(end) : null;
  return { ...stored.settings, on_invalid: stored.on_invalid, previous_secret_expires_at };
}

/** The sealed secret that the endpoint has after a change to `provider`. */
async function nextSecret(env: Env, endpoint: Signable, { provider }: SchemeSettings, given?: string): Promise<string> {
  const old = storedIn(endpoint);
  if (given === undefined && old?.settings.provider === provider) return old.secret;
  // Anyone has a public key, so it must not live on as a shared secret.
  const isKept = old && !HAS_PUBLIC_KEY.includes(old.settings.provider);
  const secret = given ?? (isKept ? unseal(env, endpoint.id, old.secret) : undefined);
  if (secret === undefined) throw invalidSettings("The setting signature needs a secret, or generate: true.");
  if (secret instanceof Refusal) throw secret;
  const problem = await publicKeyProblem(provider, secret);
  if (problem) throw invalidSettings(problem);
  return seal(env, endpoint.id, secret);
}

interface ChangedSignature {
  signature?: string | null;
  generated_secret?: string;
}

/** The column's new value, which is undefined if it stays. */
export async function changeSignature(
  env: Env,
  endpoint: Signable,
  change: SignatureChange | null | undefined,
  now: number,
): Promise<ChangedSignature> {
  if (!change) return { signature: change };
  const old = storedIn(endpoint);
  const { secret: given, generate, overlap_seconds, on_invalid = old?.on_invalid ?? "flag", ...settings } = change;
  if (generate && HAS_PUBLIC_KEY.includes(settings.provider)) {
    throw invalidSettings(
      `${PROVIDER_LABELS[settings.provider]} makes its own keys. Give its public key as the secret.`,
    );
  }
  const generated_secret = generate && generateSecret(settings.provider);
  const secret = await nextSecret(env, endpoint, settings, given ?? generated_secret);

  const stored: StoredSignature = { settings, on_invalid, secret };
  if (old?.settings.provider === settings.provider) {
    if (secret === old.secret) stored.previous = old.previous;
    else if (overlap_seconds) stored.previous = { secret: old.secret, expires_at: now + overlap_seconds * 1000 };
    if (overlap_seconds === 0) stored.previous = undefined;
  }
  return { signature: JSON.stringify(stored), generated_secret };
}
