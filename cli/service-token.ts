import { Failure } from "./failure.ts";

/** What lets a program past Cloudflare Access. */
export interface ServiceToken {
  client_id: string;
  client_secret: string;
}

export function givenServiceToken(): ServiceToken | undefined {
  const client_id = process.env.HOOKDIFF_ACCESS_CLIENT_ID?.trim() ?? "";
  const client_secret = process.env.HOOKDIFF_ACCESS_CLIENT_SECRET?.trim() ?? "";
  if (!client_id && !client_secret) return undefined;
  if ([client_id, client_secret].every((part) => /^[!-~]+$/.test(part))) return { client_id, client_secret };
  throw new Failure(
    "HOOKDIFF_ACCESS_CLIENT_ID and HOOKDIFF_ACCESS_CLIENT_SECRET must both be set, each to its value alone.",
  );
}
