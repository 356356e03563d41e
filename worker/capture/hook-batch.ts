import { CHUNK_BYTES } from "../bodies/storage.ts";
import type { Env } from "../env.ts";
import { tellHub } from "../hub/calls.ts";
import { overflows } from "../limits/usage.ts";
import { withoutOmittedBody } from "../requests/present.ts";
import { isUnavailable, retrying } from "../retry.ts";
import type { Handed } from "./commit.ts";
import { type Outcome, type Pending, passing, storing } from "./hook-statements.ts";
import { MAX_TOGETHER } from "./insert.ts";
import { SharedCalls } from "./shared-calls.ts";

/** The request that a commit is made for. */
export interface Invocation {
  env: Env;
  context: Pick<ExecutionContext, "waitUntil">;
}

export interface Batched extends Pending {
  /** It shares no statement. */
  isAlone?: boolean;
}

export interface Committed {
  /** Missing if no endpoint has the slug. */
  outcome?: Outcome;
  now: number;
  /** It shared its statement, which needed room under the rate limit for all of them. */
  hadCompany: boolean;
}

const MAX_BATCH_BYTES = 2 * CHUNK_BYTES;
const batches = new WeakMap<D1Database, SharedCalls<Batched, Committed>>();

/** A claim and the countdown of `fail_first` make a hook's fate depend on the one before it. */
function likenessOf(hook: Batched): unknown {
  return hook.isAlone || hook.claim || hook.rules.is_failing ? hook : JSON.stringify([hook.slug, ...passing(hook)]);
}

/** The outcome of the hook at this place among `count`, from that of the first. */
function outcomeAt(first: Outcome | undefined, at: number, count: number): Outcome | undefined {
  if (!first?.seq) return first;
  return { ...first, seq: first.seq + at, rate_count: first.rate_count - (count - 1 - at) };
}

/** The row that the transaction stored. */
export function rowOf(env: Env, { arrival }: Pending, outcome: Outcome): Handed {
  const { id: endpoint_id, seq, duplicate_of } = outcome;
  const response_status = duplicate_of === null ? arrival.response_status : 200;
  return {
    ...arrival,
    endpoint_id,
    seq: seq as number,
    duplicate_of,
    response_status,
    overflows: overflows(env, outcome),
  };
}

/** One call to each hub. Where a responder is connected, each sender makes its own, since it may have to wait. */
function handOff({ env, context }: Invocation, committed: Map<Batched, Committed>): void {
  const rows = [...committed].flatMap(([hook, { outcome }]) =>
    outcome?.seq && !outcome.has_responder ? [withoutOmittedBody(rowOf(env, hook, outcome))] : [],
  );
  for (const [endpointId, handed] of Map.groupBy(rows, (row) => row.endpoint_id)) {
    context.waitUntil(tellHub(env, endpointId, (hub) => hub.requestsReceived(handed)));
  }
}

async function commitAll(invocation: Invocation, hooks: Batched[]): Promise<Committed[]> {
  const { env } = invocation;
  const now = Date.now();
  const groups = [...Map.groupBy(hooks, likenessOf).values()];
  const statements = groups.map((alike) => storing(env, alike, now));
  const results = await retrying(() => env.DB.batch<Outcome>(statements.flat()));

  const committed = new Map<Batched, Committed>();
  let end = 0;
  for (const [group, alike] of groups.entries()) {
    end += (statements[group] as D1PreparedStatement[]).length;
    const first = results[end - 1]?.results[0];
    for (const [at, hook] of alike.entries()) {
      committed.set(hook, { outcome: outcomeAt(first, at, alike.length), now, hadCompany: alike.length > 1 });
    }
  }
  handOff(invocation, committed);
  return hooks.map((hook) => committed.get(hook) as Committed);
}

/**
 * Commits a hook in one batch with those that came while the last was under way, and hands it to its hub. A batch is
 * one transaction, so if it fails, each of its hooks is tried again by itself, and only the one at fault fails.
 */
export async function commitInBatch(invocation: Invocation, hook: Batched): Promise<Committed> {
  const calls = batches.get(invocation.env.DB) ?? new SharedCalls();
  batches.set(invocation.env.DB, calls);
  const { body, headers } = hook.arrival;
  const weight = Math.max(1 / MAX_TOGETHER, (body.length + headers.length) / MAX_BATCH_BYTES);
  let size = 0;
  const joined = calls.join(hook, weight, (hooks) => {
    size = hooks.length;
    return commitAll(invocation, hooks);
  });
  // Others may wait on this request, even if its own sender hangs up.
  invocation.context.waitUntil(Promise.allSettled([joined]));
  try {
    return await joined;
  } catch (error) {
    if (size === 1 || isUnavailable(error)) throw error;
    return (await commitAll(invocation, [hook]))[0] as Committed;
  }
}
