import type { Channel } from "../../../core/wire/alert.ts";
import type { Sending } from "../../email/exchange.ts";
import { sendEmail } from "../../email/send-email.ts";
import { type Env, isLocal } from "../../env.ts";
import { type Dated, headlineOf, type Named, noticeOf } from "./notice.ts";
import { sendWebhook } from "./webhook.ts";

export interface StoredChannel {
  channel: Channel;
  sealedSecret: string | null;
  /** Where its owner reached the server. An alarm has no request to tell that from. */
  origin: string;
}

export function sendNotice(env: Env, stored: StoredChannel, dated: Dated, endpoint: Named): Promise<Sending> {
  const { channel, sealedSecret, origin } = stored;
  const notice = noticeOf(dated, endpoint, origin);
  if (channel.type === "webhook") return sendWebhook(env, channel.url as string, sealedSecret as string, notice);

  // A local e-mail goes to the log, which holds no slug: not in a link, nor in a name that repeats it.
  const shown = (text: string) => (isLocal(env) ? text.replaceAll(endpoint.slug, "…") : text);
  const link = isLocal(env) ? "" : `\n\nSee or change this endpoint's alerts: ${notice.dashboard_url}`;
  return sendEmail(env, {
    to: shown(channel.to as string),
    subject: `[hookdiff] ${shown(headlineOf(dated, endpoint))}`,
    text: shown(notice.text) + link,
    idempotencyKey: notice.id,
  });
}
