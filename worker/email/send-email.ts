import { printable } from "../../core/json/escape.ts";
import { type Env, isLocal } from "../env.ts";
import { exchange, type Sending } from "./exchange.ts";

const RESEND = "https://api.resend.com";

interface Email {
  to: string;
  subject: string;
  text: string;
  /** Resend sends one e-mail for a key, however often it is asked within a day. */
  idempotencyKey: string;
}

/** Every line has a margin, so that none can pass for the server's own. */
function print({ to, subject, text }: Email): Sending {
  const lines = [`To: ${to}`, `Subject: ${subject}`, "", ...text.split("\n")];
  const shown = lines.map((line) => `  | ${printable(line)}`.trimEnd());
  console.log(["An e-mail, which a local server prints and does not send:", ...shown].join("\n"));
  return { ok: true, retryable: false, message: "A local server sends no e-mail, so it was printed to its console." };
}

export function resendRequest(env: Env, { to, subject, text, idempotencyKey }: Email): Request {
  return new Request(new URL("/emails", env.RESEND_BASE_URL || RESEND), {
    method: "POST",
    headers: {
      authorization: `Bearer ${env.RESEND_API_KEY}`,
      "content-type": "application/json",
      "idempotency-key": idempotencyKey,
      "user-agent": "hookdiff",
    },
    body: JSON.stringify({ from: env.EMAIL_FROM, to: [to], subject: subject.replace(/[\s\p{Cc}]+/gu, " "), text }),
    redirect: "manual",
  });
}

/** Resend's own sentence can name the operator's address or domain, so only the name of its error is passed on. */
async function judge(response: Response): Promise<Sending> {
  const { ok, status } = response;
  const name = /"name"\s*:\s*"(\w{1,60})"/.exec(await response.text())?.[1];
  if (ok) return { ok, retryable: false, message: "Resend accepted the e-mail." };
  const retryable = status >= 500 || [408, 409, 429].includes(status);
  return { ok, retryable, message: `Resend answered ${status}${name ? ` (${name})` : ""}.` };
}

/** Sends plain text through Resend, or prints it when local. A failure is a result, and is not thrown. */
export async function sendEmail(env: Env, email: Email): Promise<Sending> {
  if (isLocal(env)) return print(email);
  const failure = (message: string) => ({ ok: false, retryable: false, message });
  if (!env.RESEND_API_KEY || !env.EMAIL_FROM) {
    return failure("This server sends no e-mail until its operator sets RESEND_API_KEY and EMAIL_FROM.");
  }
  try {
    return await exchange(resendRequest(env, email), "Resend", judge);
  } catch {
    return failure("This server's RESEND_API_KEY or RESEND_BASE_URL is malformed.");
  }
}
