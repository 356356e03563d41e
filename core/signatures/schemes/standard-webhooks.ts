import { decode } from "../bytes.ts";
import {
  BODY,
  type Claim,
  readTime,
  requiredHeader,
  type Scheme,
  SECONDS,
  type SignedRequest,
  Unreadable,
  withHeaders,
} from "../scheme.ts";

const FAMILIES = ["webhook", "svix"];
const familiesIn = ({ headers }: SignedRequest) => FAMILIES.filter((family) => `${family}-signature` in headers);

export const standardWebhooks = {
  headers: FAMILIES.map((family) => `${family}-signature`),
  toleranceSeconds: 300,
  key: (secret) => decode(secret.replace(/^wh(?:sec|pk)_/, ""), "base64"),

  claims(request) {
    const [family] = familiesIn(request);
    if (!family) return [];
    const [id, time, list] = ["id", "timestamp", "signature"].map((name) =>
      requiredHeader(request, `${family}-${name}`),
    );
    const claim = (method: Claim["method"], version: string): Claim => ({
      method,
      encoding: "base64",
      signatures: (list as string)
        .split(" ")
        .flatMap((item) => (item.startsWith(version) ? item.slice(version.length) : [])),
      message: [`${id}.${time}.`, BODY],
      timeMs: readTime(time as string, SECONDS),
    });
    const claims = [claim("hmac", "v1,"), claim("ed25519", "v1a,")].filter(({ signatures }) => signatures.length > 0);
    if (claims.length === 0) throw new Unreadable(`The ${family}-signature header has no v1 or v1a signature.`);
    return claims;
  },

  sign(request, { nowMs, signatureOf }) {
    const families = familiesIn(request).length > 0 ? familiesIn(request) : ["webhook"];
    const id = request.headers[`${families[0]}-id`] ?? `msg_${crypto.randomUUID().replaceAll("-", "")}`;
    const write = (signature: string) => {
      const values = { id, timestamp: SECONDS.write(nowMs), signature: `v1,${signature}` };
      const headers = families.flatMap((family) =>
        Object.entries(values).map(([name, value]) => [`${family}-${name}`, value]),
      );
      return withHeaders(request, Object.fromEntries(headers));
    };
    return write(signatureOf(write("")));
  },
} satisfies Scheme;

const isSigningToken = (secret: string) => secret.startsWith("whsec_");

/** Either the secret itself in a header or, from version 19, Standard Webhooks. */
export const gitlab: Scheme = {
  ...standardWebhooks,
  headers: ["x-gitlab-token"],
  claims(request) {
    const token = request.headers["x-gitlab-token"];
    const byToken: Claim[] =
      token === undefined ? [] : [{ method: "token", encoding: "hex", signatures: [token], message: [] }];
    return [...standardWebhooks.claims(request), ...byToken];
  },
  sign: (request, signer) =>
    isSigningToken(signer.secret)
      ? standardWebhooks.sign(request, signer)
      : withHeaders(request, { "x-gitlab-token": signer.secret }),
};
