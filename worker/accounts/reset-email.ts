import { isLoopback } from "../../core/wire/loopback.ts";
import { configOf } from "../config.ts";
import { sendEmail } from "../email/send-email.ts";
import { isLocal, type RouteContext } from "../env.ts";
import { publicOrigin } from "../http/url.ts";
import { askAuthenticator } from "./authenticator.ts";

/**
 * The link is made from `Host` unless PUBLIC_BASE_URL is set. Cloudflare's edge, which names itself in `colo`, passes
 * only the server's own. Elsewhere a stranger could name theirs, and be sent the token when the link is opened.
 */
function isOriginTrusted(c: RouteContext): boolean {
  const edge = c.req.raw.cf as IncomingRequestCfProperties | undefined;
  return Boolean(configOf(c.env).publicBaseUrl || edge?.colo) || isLoopback(new URL(c.req.url).hostname);
}

export function sendsResetEmail(c: RouteContext): boolean {
  return isLocal(c.env) || (Boolean(c.env.RESEND_API_KEY && c.env.EMAIL_FROM) && isOriginTrusted(c));
}

/** The token is in the fragment, which a browser sends to no server. */
export function resetUrl(c: RouteContext, token: string): string {
  return `${publicOrigin(c)}/reset#${token}`;
}

/** Does nothing if no account has the address. */
export async function sendResetEmail(c: RouteContext, to: string): Promise<void> {
  const token = await askAuthenticator(c.env, "resetToken", to);
  if (!token) return;
  const text = [
    "Open this link within an hour to choose a new password for hookdiff:",
    resetUrl(c, token),
    "If you did not ask for it, ignore this e-mail. Your password stays as it is.",
  ].join("\n\n");
  const email = { to, subject: "Reset your hookdiff password", text, idempotencyKey: crypto.randomUUID() };
  const { ok, message } = await sendEmail(c.env, email);
  // The caller cannot be told, so the operator is. The message names no address.
  if (!ok) console.error(JSON.stringify({ during: "reset e-mail", reason: message }));
}
