import { indentJson } from "../json/indent.ts";
import { parseJson } from "../json/parse.ts";
import type { SchemeSettings } from "../wire/signature.ts";
import { decode, textOf, utf8 } from "./bytes.ts";
import { type Credential, credentialOf, holds } from "./check.ts";
import { PROVIDER_LABELS, SIGNING_PROVIDERS, SIGNS_URL } from "./names.ts";
import type { SchemeContext, SignedRequest } from "./scheme.ts";
import { schemeOf } from "./schemes.ts";

/** One thing changed, and what it means if the signature then matches. */
interface Guess {
  means: string;
  request?: Partial<SignedRequest>;
  credential?: Credential;
  settings?: Partial<SchemeSettings>;
}

/** Each guess reads the body again, and anyone can send a bad signature. */
const MAX_GUESSED_BYTES = 256 * 1024;

function lookAlike(headers: SignedRequest["headers"], { provider: own }: SchemeSettings): string {
  const ownHeaders = schemeOf({ provider: own }).headers;
  const isSent = (name: string) => name in headers && !ownHeaders.includes(name);
  const other = SIGNING_PROVIDERS.find((provider) => provider !== own && schemeOf({ provider }).headers.some(isSent));
  return other ? ` The headers look like those of ${PROVIDER_LABELS[other]}.` : "";
}

export function explainMissing(headers: SignedRequest["headers"], settings: SchemeSettings): string {
  const [header] = schemeOf(settings).headers;
  return (
    (header ? `The ${header} header is missing.` : "The body has no signature field.") + lookAlike(headers, settings)
  );
}

/** Undefined if it throws. */
function tried<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

function secretGuesses(secret: string, { settings }: SchemeContext): Guess[] {
  const read = (text: string) => credentialOf(schemeOf(settings), text);
  const keyed = (make: () => Uint8Array) => ({ secret, key: tried(make) });
  const bare = secret.replace(/^whsec_/, "");
  return [
    { means: "the secret had no white space around it", credential: read(secret.trim()) },
    { means: "the secret had no quotes around it", credential: read(secret.trim().replace(/^(["'])(.*)\1$/, "$2")) },
    { means: "the secret ended in a line break, as the sender's seems to", credential: read(`${secret}\n`) },
    { means: "the secret were used as plain text, not decoded from base64", credential: keyed(() => utf8(secret)) },
    { means: "the secret were used as plain text, without its whsec_", credential: keyed(() => utf8(bare)) },
    { means: "the secret were decoded from hex first", credential: keyed(() => decode(bare, "hex")) },
    { means: "the secret were decoded from base64 first", credential: keyed(() => decode(bare, "base64")) },
  ];
}

function bodyGuesses(body: Uint8Array): Guess[] {
  const text = textOf(body);
  const compact = tried(
    () =>
      parseJson(text) &&
      indentJson(text)
        .map((line) => line.text.replace(/^("(?:[^"\\]|\\.)*":) /, "$1"))
        .join(""),
  );
  const bodies = {
    "the body had no final line break": text.replace(/\r?\n$/, ""),
    "the body ended in a line break": `${text}\n`,
    "the body's lines ended in CRLF": text.replace(/\r?\n/g, "\r\n"),
    "the body's lines ended in LF": text.replaceAll("\r\n", "\n"),
    "the body's JSON were compacted": compact,
  };
  return Object.entries(bodies).flatMap(([means, other]) =>
    typeof other === "string" && other !== text ? { means, request: { body: utf8(other) } } : [],
  );
}

function urlGuesses({ url, headers }: SignedRequest): Guess[] {
  const urls = [
    url.replace(/^[^?]*/, (path) => (path.endsWith("/") ? path.slice(0, -1) : `${path}/`)),
    url.replace(/^https?/, (scheme) => (scheme === "http" ? "https" : "http")),
    url.replace(/\?.*/s, ""),
    url.replace(/(?<=\/\/)[^/?]*/, (host) => headers.host ?? host),
  ];
  return urls.map((other) => ({ means: `the URL were ${other}`, request: { url: other } }));
}

const GENERIC_GUESSES: Guess[] = (["hex", "base64"] as const).flatMap((encoding) =>
  (["sha1", "sha256", "sha512"] as const).map((algorithm) => ({
    means: `the algorithm were ${algorithm} and the encoding ${encoding}`,
    settings: { algorithm, encoding },
  })),
);

function genericGuesses({ headers }: SignedRequest, settings: SchemeSettings): Guess[] {
  const prefix = /^(?:sha\d+|v\d)[=,]/i.exec(headers[schemeOf(settings).headers[0] as string] as string)?.[0];
  return [...GENERIC_GUESSES, ...(prefix ? [{ means: `the prefix were "${prefix}"`, settings: { prefix } }] : [])];
}

/** Why a signature that is there does not match, found by trying the usual mistakes one at a time. */
export async function explainMismatch(request: SignedRequest, secret: string, context: SchemeContext): Promise<string> {
  const { settings, hashing } = context;
  const signsUrl = SIGNS_URL.includes(settings.provider);
  const guesses =
    request.body.length > MAX_GUESSED_BYTES
      ? []
      : [
          ...secretGuesses(secret, context),
          ...bodyGuesses(request.body),
          ...(signsUrl ? urlGuesses(request) : []),
          ...(settings.provider === "generic" ? genericGuesses(request, settings) : []),
        ];
  for (const guess of guesses) {
    const scheme = schemeOf({ ...settings, ...guess.settings });
    const changed = { ...request, ...guess.request };
    for (const claim of tried(() => scheme.claims(changed, context)) ?? []) {
      if (await holds(claim, guess.credential ?? credentialOf(scheme, secret), changed.body, hashing)) {
        return `The signature would match if ${guess.means}.`;
      }
    }
  }
  const cause = signsUrl
    ? `The secret differs from the sender's, or the provider called another URL than ${request.url}`
    : "The secret differs from the sender's, or the body was changed on the way";
  const spaced = secret === secret.trim() ? "" : " The secret has white space around it.";
  return `The signature does not match. ${cause}.${spaced}${lookAlike(request.headers, settings)}`;
}
