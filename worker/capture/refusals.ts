import { database } from "../db/database.ts";
import { findEndpoint } from "../endpoints/store.ts";
import type { Env, RouteContext } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { logFailure } from "../log.ts";

/** Refusals come in floods, and those of this long cost one lookup and one call together. */
const GATHER_MS = 100;

/** By status and slug. Whichever request wakes first takes the count, so none depends on another to live on. */
const untold = new Map<string, number>();

/** Counts a refusal in the endpoint's statistics. Never throws, and is not to be waited for before answering. */
export async function countRefusal(env: Env, slug: string, status: 413 | 429): Promise<void> {
  const key = `${status} ${slug}`;
  untold.set(key, (untold.get(key) ?? 0) + 1);
  await scheduler.wait(GATHER_MS);
  const count = untold.get(key);
  if (count === undefined) return;
  untold.delete(key);
  try {
    const { id } = await findEndpoint(database(env), slug);
    // It is not tried again, since a call that failed may have been counted.
    await env.HUBS.getByName(id).countRefusals(status, count);
  } catch (error) {
    if (!(error instanceof Refusal)) logFailure("refusal", error);
  }
}

export function isCounted(status: number): status is 413 | 429 {
  return status === 413 || status === 429;
}

/** Gives what `storing` gives, and counts it if it is too large or over the rate. */
export async function countingRefusals<T>(c: RouteContext, slug: string, storing: Promise<T>): Promise<T> {
  try {
    return await storing;
  } catch (error) {
    if (error instanceof Refusal && isCounted(error.status))
      c.executionCtx.waitUntil(countRefusal(c.env, slug, error.status));
    throw error;
  }
}
