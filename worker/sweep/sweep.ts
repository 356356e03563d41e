import type { EndpointRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { logFailure } from "../log.ts";
import { retrying } from "../retry.ts";
import { prune } from "./prune.ts";

/** Each hub is one call, of the 1,000 that an invocation has on the free plan. */
export const MAX_HUBS_PER_SWEEP = 240;

/** Each group's results are stored with one query, so a run that is cut short keeps what it has done. */
const GROUP_SIZE = 24;
const HUB_DEADLINE_MS = 5000;
const PAUSE_AFTER_FAILURE_MS = 60_000;

type Due = Pick<EndpointRow, "id" | "last_seq" | "deleted_at"> & { wake_at: number };

const DUE = "SELECT id, last_seq, deleted_at, wake_at FROM endpoints WHERE wake_at <= ? ORDER BY wake_at LIMIT ?";

// A capture changes last_seq, and `askForSweep` changes wake_at. If either came meanwhile, the hub's answer is stale.
const RESET = `
  UPDATE endpoints
  SET wake_at = iif(last_seq = seen.value ->> 'last_seq' AND wake_at IS seen.value ->> 'wake_at', seen.value ->> 'next', ?2)
  FROM json_each(?1) AS seen WHERE endpoints.id = seen.value ->> 'id'`;

/** Resolves to when the hub next has work. A hub that fails or hangs is put off, and holds up no other. */
async function visit(env: Env, { id, last_seq, deleted_at }: Due, deadlineMs: number): Promise<number | null> {
  const deadline = Promise.withResolvers<never>();
  const timer = setTimeout(() => deadline.reject(new Error("The deadline was exceeded.")), deadlineMs);
  try {
    const hub = env.HUBS.getByName(id);
    // The news of a deletion can be lost like any other hand-off.
    const asking = deleted_at === null ? hub.catchUp(id, last_seq) : hub.endpointDeleted().then(() => null);
    return await Promise.race([asking, deadline.promise]);
  } catch (error) {
    logFailure("sweep", error);
    return Date.now() + PAUSE_AFTER_FAILURE_MS;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Visits the hubs that were due by `dueBy`, those that have waited longest first. One that still has work goes to the
 * back of the line. Resolves to how many it visited.
 */
export async function sweep(env: Env, dueBy: number, deadlineMs = HUB_DEADLINE_MS): Promise<number> {
  const { results: due } = await env.DB.prepare(DUE).bind(dueBy, MAX_HUBS_PER_SWEEP).all<Due>();
  for (let at = 0; at < due.length; at += GROUP_SIZE) {
    const visiting = due.slice(at, at + GROUP_SIZE).map(async (endpoint) => {
      const next = await visit(env, endpoint, deadlineMs);
      return { ...endpoint, next: next === null ? null : Math.max(Math.ceil(next), dueBy + 1) };
    });
    const seen = JSON.stringify(await Promise.all(visiting));
    await retrying(() =>
      env.DB.prepare(RESET)
        .bind(seen, dueBy + 1)
        .run(),
    );
  }
  await prune(env, dueBy);
  return due.length;
}

/** For `hookdiff serve`, where an invocation has no limits. */
export async function sweepAll(env: Env, dueBy: number): Promise<void> {
  while ((await sweep(env, dueBy)) === MAX_HUBS_PER_SWEEP);
}
