import {
  BODY,
  type Claim,
  MILLISECONDS,
  type Scheme,
  SECRET,
  type SignedRequest,
  type Signer,
  withHeaders,
} from "../scheme.ts";
import { headerScheme } from "./header.ts";

const LEGACY_HEADER = "x-hubspot-signature";
const DECODED_IN_URL = /%(?:3A|2F|3F|40|21|24|27|28|29|2A|2C|3B)/gi;

const v3 = headerScheme({
  headers: ["x-hubspot-signature-v3"],
  encoding: "base64",
  timestamp: { header: "x-hubspot-request-timestamp", clock: MILLISECONDS },
  message: (time, { method, url }) => [method + url.replace(DECODED_IN_URL, decodeURIComponent), BODY, time],
}) as Required<Scheme>;

function legacyClaims({ method, url, headers }: SignedRequest): Claim[] {
  const signature = headers[LEGACY_HEADER];
  const place = headers["x-hubspot-signature-version"] === "v2" ? method + url : "";
  return signature === undefined
    ? []
    : [{ method: "digest", encoding: "hex", signatures: [signature], message: [SECRET, place, BODY] }];
}

function signLegacy(request: SignedRequest, { signatureOf }: Signer): SignedRequest {
  const { "x-hubspot-signature-v3": _, ...headers } = request.headers;
  return LEGACY_HEADER in headers
    ? withHeaders(request, { [LEGACY_HEADER]: signatureOf({ ...request, headers }) })
    : request;
}

/** Where v3 is sent, it alone counts: the older signature beside it has no time. */
export const hubspot: Scheme = {
  headers: [...v3.headers, LEGACY_HEADER],
  toleranceSeconds: 300,
  claims(request, context) {
    const claims = v3.claims(request, context);
    return claims.length > 0 ? claims : legacyClaims(request);
  },
  sign: (request, signer) => v3.sign(signLegacy(request, signer), signer),
};
