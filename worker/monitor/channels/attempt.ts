import type { Sending } from "../../email/exchange.ts";
import { type Env, isLocal } from "../../env.ts";
import { iso } from "../time.ts";
import { EMAILS, take } from "./allowance.ts";
import type { Channels } from "./channels.ts";
import type { Named } from "./notice.ts";
import type { Claimed, Outbox } from "./outbox.ts";
import { type StoredChannel, sendNotice } from "./send.ts";

export interface Post {
  env: Env;
  kv: SyncKvStorage;
  channels: Channels;
  outbox: Outbox;
}

const OVER_ALLOWANCE: Sending = {
  ok: false,
  retryable: false,
  message: `An endpoint may send ${EMAILS.count} e-mails a day, so this notice was dropped.`,
};

/** Makes one attempt at a notice, and records what became of it. */
export async function attemptNotice(post: Post, claimed: Claimed, endpoint: Named): Promise<void> {
  const { env, kv, channels, outbox } = post;
  const stored = channels.find(claimed.channelId) as StoredChannel;
  const isCounted = stored.channel.type === "email" && claimed.attempt === 1 && !isLocal(env);
  const isOver = isCounted && take(kv, EMAILS, Date.now()) > 0;
  const sending = isOver ? OVER_ALLOWANCE : await sendNotice(env, stored, claimed.dated, endpoint);
  const sequel = outbox.settle(claimed, sending) ? " It will be tried again." : "";
  channels.recordResult(claimed.channelId, { at: iso(Date.now()), ok: sending.ok, message: sending.message + sequel });
}
