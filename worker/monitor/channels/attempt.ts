import type { Sending } from "../../email/exchange.ts";
import { type Env, isLocal } from "../../env.ts";
import { SENDING_NEEDS_ACCOUNT } from "../../limits/anonymous.ts";
import { EMAILS, takeQuota } from "../../limits/quotas.ts";
import { iso } from "../../time.ts";
import type { Refreshed } from "../subject.ts";
import type { Channels } from "./channels.ts";
import type { Claimed, Notices } from "./notices.ts";
import { type StoredChannel, sendNotice } from "./send.ts";

interface Post {
  env: Env;
  kv: SyncKvStorage;
  channels: Channels;
  notices: Notices;
}

const OVER_ALLOWANCE: Sending = {
  ok: false,
  retryable: false,
  message: `An endpoint may send ${EMAILS.count} e-mails a day, so this notice was dropped.`,
};

const NOT_ALLOWED: Sending = { ok: false, retryable: false, message: SENDING_NEEDS_ACCOUNT };

async function send({ env, kv, channels }: Post, claimed: Claimed, endpoint: Refreshed): Promise<Sending> {
  if (!endpoint.can_send) return NOT_ALLOWED;
  const stored = channels.find(claimed.channelId) as StoredChannel;
  const isCounted = stored.channel.type === "email" && claimed.attempt === 1 && !isLocal(env);
  const isOver = isCounted && takeQuota(kv, EMAILS, Date.now()) > 0;
  return isOver ? OVER_ALLOWANCE : sendNotice(env, stored, claimed.dated, endpoint);
}

/** Makes one attempt at a notice, and records what became of it. */
export async function attemptNotice(post: Post, claimed: Claimed, endpoint: Refreshed): Promise<void> {
  const { channels, notices } = post;
  const sending = await send(post, claimed, endpoint);
  const sequel = notices.settle(claimed, sending) ? " It will be tried again." : "";
  channels.recordResult(claimed.channelId, { at: iso(Date.now()), ok: sending.ok, message: sending.message + sequel });
}
