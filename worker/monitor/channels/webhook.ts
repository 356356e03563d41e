import { hmacOf, signatureHeaders } from "../../../core/delivery/signature.ts";
import { utf8 } from "../../../core/signatures/bytes.ts";
import type { Notice } from "../../../core/wire/alert.ts";
import type { RequestRow } from "../../db/schema.ts";
import { guardTarget } from "../../delivery/target.ts";
import { exchange, type Sending } from "../../email/exchange.ts";
import type { Env } from "../../env.ts";
import type { Refusal } from "../../http/refusal.ts";
import { unseal } from "../../signatures/sealing.ts";

const SOURCE_HEADER = "hookdiff-notice-of";

/** True if one of the endpoint's own channels sent it. Every capture asks, so the headers are not parsed. */
export function isOwnNotice({ headers, endpoint_id }: RequestRow): boolean {
  return headers.includes(`"${SOURCE_HEADER}":"${endpoint_id}"`);
}

async function signedRequest(env: Env, url: string, sealedSecret: string, notice: Notice): Promise<Request> {
  guardTarget(env, url);
  const secret = unseal(env, notice.endpoint.id, sealedSecret);
  if (typeof secret !== "string") throw secret;
  const body = utf8(JSON.stringify(notice));
  const signer = { signing: "hookdiff" as const, secrets: [secret], id: notice.id, nowMs: Date.now() };
  const headers = {
    "content-type": "application/json",
    "user-agent": "hookdiff",
    [SOURCE_HEADER]: notice.endpoint.id,
    ...(await signatureHeaders(signer, hmacOf(body))),
  };
  return new Request(url, { method: "POST", headers, body, redirect: "manual" });
}

export async function sendWebhook(env: Env, url: string, sealedSecret: string, notice: Notice): Promise<Sending> {
  const request = await signedRequest(env, url, sealedSecret, notice).catch((refusal: Refusal) => refusal.message);
  if (typeof request === "string") return { ok: false, retryable: false, message: request };
  return exchange(request, new URL(url).host, async ({ ok, status, body }) => {
    await body?.cancel();
    return { ok, retryable: !ok, message: `${new URL(url).host} answered ${status}.` };
  });
}
