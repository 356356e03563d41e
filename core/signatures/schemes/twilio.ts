import { parseFields } from "../../body/fields.ts";
import { encode, textOf } from "../bytes.ts";
import { type Claim, type Hashing, type Scheme, type SignedRequest, withHeaders } from "../scheme.ts";

const HEADER = "x-twilio-signature";
const BODY_HASH = /(?<=[?&]bodySHA256=)[^&]*/;

function hashOf(body: Uint8Array, hashing: Hashing): string {
  const hash = hashing.createHash("sha256");
  hash.update(body);
  return encode(hash.digest(), "hex");
}

/** Each name with each of its distinct values, all sorted, with nothing between them. */
function formText({ body }: SignedRequest): string {
  const fields = parseFields(textOf(body));
  const pairs = (name: string) => [...new Set([fields[name]].flat())].sort().map((value) => name + value);
  return Object.keys(fields).sort().flatMap(pairs).join("");
}

/** Twilio is not consistent about the port, so its own SDK tries both. */
function otherPort(url: string): string {
  const [, scheme, host, port, rest] = /^(https?:\/\/)([^/?]*?)(:\d+)?([/?].*)?$/s.exec(url) as string[];
  return `${scheme}${host}${port ? "" : scheme === "https://" ? ":443" : ":80"}${rest ?? ""}`;
}

export const twilio: Scheme = {
  headers: [HEADER],
  needsWholeBody: true,

  claims(request, { hashing }) {
    const signature = request.headers[HEADER];
    if (signature === undefined) return [];
    const declaredHash = BODY_HASH.exec(request.url)?.[0];
    const isOtherBody = declaredHash !== undefined && declaredHash !== hashOf(request.body, hashing);
    const form = declaredHash === undefined ? formText(request) : "";
    const hash = /algorithm=HMAC_SHA256/.test(request.headers["x-twilio-webhooks-signature-settings"] ?? "")
      ? "sha256"
      : "sha1";
    const signatures = isOtherBody ? [] : [signature];
    return [request.url, otherPort(request.url)].map(
      (url): Claim => ({ method: "hmac", hash, encoding: "base64", signatures, message: [url, form] }),
    );
  },

  sign(request, { hashing, signatureOf }) {
    const isForm = request.body.length === 0 || /urlencoded/i.test(request.headers["content-type"] ?? "");
    const hasPlace = isForm || BODY_HASH.test(request.url);
    const url = hasPlace ? request.url : `${request.url}${request.url.includes("?") ? "&" : "?"}bodySHA256=`;
    const stamped = withHeaders(
      { ...request, url: url.replace(BODY_HASH, hashOf(request.body, hashing)) },
      { [HEADER]: "" },
    );
    return withHeaders(stamped, { [HEADER]: signatureOf(stamped) });
  },
};
