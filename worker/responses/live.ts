import { eq } from "drizzle-orm";
import type { HookResponse } from "../../core/wire/response.ts";
import { releaseClaim } from "../capture/claims.ts";
import { database } from "../db/database.ts";
import { type RequestRow, requests } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { callHub, tellHub } from "../hub/calls.ts";
import { logFailure } from "../log.ts";
import { retrying } from "../retry.ts";

export interface Wait {
  ms: number;
  /** The key by which a repeat of the request would be known. */
  claimKey?: string;
}

/** How long past the deadline a hub that does not answer can hold the sender. */
const GRACE_MS = 1000;

/**
 * Hands the request to the hub, and waits for a responder's answer. The timers are here, since a hub that had any could
 * not hibernate. The hub ends the wait, so that a responder hears 204 only for an answer that is used.
 */
async function awaitResponder(env: Env, row: RequestRow, waitMs: number): Promise<HookResponse | null> {
  const timers: ReturnType<typeof setTimeout>[] = [];
  const silence = new Promise<null>((resolve) => {
    timers.push(
      setTimeout(() => tellHub(env, row.endpoint_id, (hub) => hub.stopWaiting(row.id)), waitMs),
      setTimeout(() => resolve(null), waitMs + GRACE_MS),
    );
  });
  try {
    const answer = callHub<HookResponse | null>(env, row.endpoint_id, async (hub) => hub.awaitResponse(row));
    return await Promise.race([answer, silence]);
  } catch (error) {
    logFailure("hand-off", error);
    return null;
  } finally {
    for (const timer of timers) clearTimeout(timer);
  }
}

/** A responder's answer, once it is recorded, or null. Never throws: the request is stored, and its sender is owed a reply. */
export async function liveResponse(env: Env, row: RequestRow, { ms, claimKey }: Wait): Promise<HookResponse | null> {
  const response = await awaitResponder(env, row, ms);
  if (!response || response.status === row.response_status) return response;
  const { status } = response;
  try {
    // The sender will try again, and the app that failed must see that attempt.
    if (claimKey && status >= 300) await retrying(() => releaseClaim(env.DB, row.endpoint_id, claimKey, row.id));
    await retrying(() =>
      database(env).update(requests).set({ response_status: status }).where(eq(requests.id, row.id)),
    );
    const news = { type: "request.responded", id: row.id, seq: row.seq, response_status: status } as const;
    await callHub(env, row.endpoint_id, (hub) => hub.announce(news, row.seq));
  } catch (error) {
    logFailure("response", error);
  }
  return response;
}
