import { fromBase64, toBase64 } from "../../core/body/base64.ts";
import type { SigningProvider } from "../../core/signatures/names.ts";
import { signedUrls } from "../../core/signatures/urls.ts";
import { openEndpoint } from "../endpoint.ts";
import { Failure } from "../failure.ts";
import type { Outgoing } from "../forward/outgoing.ts";
import type { ConnectionOptions } from "../options.ts";

/** The request as `provider` would send it. The server signs it, since the secret cannot be read back. */
export async function signedAs(
  provider: SigningProvider,
  outgoing: Outgoing,
  endpoint: string,
  options: ConnectionOptions,
): Promise<Outgoing> {
  const client = openEndpoint(endpoint, options);
  const { url: hookUrl, signature } = await client.get();
  if (signature?.provider !== provider) {
    const has = signature ? `has a secret for ${signature.provider}` : "has no secret";
    throw new Failure(
      `The endpoint ${has}. Set one for ${provider} in its settings, or with \`hookdiff create --provider\`.`,
    );
  }
  const [path = "", query = ""] = outgoing.path.split(/\?(.*)/s);
  const subPath = path.slice(new URL(hookUrl).pathname.length);
  const place = { path: subPath && `/${subPath}`, query, headers: {} };
  const signed = await client.sign({
    url: signedUrls(place, hookUrl, signature.url)[0] as string,
    method: outgoing.method,
    headers: Object.fromEntries(outgoing.headers),
    body_base64: toBase64(outgoing.body),
  });
  return {
    method: outgoing.method,
    // Twilio's signature adds to the query.
    path: path + (/\?.*/s.exec(signed.url)?.[0] ?? ""),
    headers: new Map(Object.entries(signed.headers)),
    body: signed.body_base64 === null ? outgoing.body : fromBase64(signed.body_base64),
  };
}
