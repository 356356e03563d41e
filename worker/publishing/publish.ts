import { stringifyJson } from "../../core/json/stringify.ts";
import { MAX_EVENT_BYTES, newEventSchema, type Published } from "../../core/wire/event.ts";
import { CHUNK_BYTES } from "../bodies/storage.ts";
import { CLAIM_IN_FORCE, claimKeyOf, inForce, takeClaim } from "../capture/claims.ts";
import { commit, type Handed } from "../capture/commit.ts";
import type { Arrival } from "../capture/insert.ts";
import { newRequestId } from "../capture/request-id.ts";
import { storeRequest } from "../capture/store-request.ts";
import { bodyLimit } from "../config.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { check, parseInput } from "../http/input.ts";
import { inPieces } from "../http/pieces.ts";
import { overflows, rateHeaders, refuseOverRate, refuseWhenFull, USAGE, type Usage } from "../limits/usage.ts";
import { requireServerStorage } from "../relay/refusals.ts";
import { withoutOmittedBody } from "../requests/present.ts";
import { iso } from "../time.ts";

interface Publication {
  published: Published;
  /** For the hub to hear of. Missing if the event is a repeat, of which nothing is stored. */
  row?: Handed;
  /** Those of the rate limit. */
  headers: Record<string, string>;
}

/** The request that holds the event: the new one, or the original. With neither, its columns are null. */
type Outcome = Usage & Pick<RequestRow, "endpoint_id" | "id" | "seq" | "received_at"> & { event_type: string };

const IS_NEW = `NOT EXISTS (SELECT 1 ${CLAIM_IN_FORCE})`;
const OUTCOME = `
  SELECT ${USAGE}, endpoints.id AS endpoint_id, coalesce(requests.id, claims.request_id) AS id,
    coalesce(requests.seq, claims.seq) AS seq, coalesce(requests.event_type, claims.event_type) AS event_type,
    coalesce(received_at, claimed_at) AS received_at
  FROM endpoints LEFT JOIN requests ON requests.id = ?
  LEFT JOIN claims ON claims.endpoint_id = endpoints.id AND claims.key_hash = ? WHERE slug = ?`;

/** No claim has it. */
const NO_KEY = "";

export function eventLimit(env: Env): number {
  return Math.min(MAX_EVENT_BYTES, bodyLimit(env));
}

async function commitEvent(env: Env, slug: string, arrival: Arrival, key: string): Promise<Publication> {
  const [db, now] = [env.DB, Date.now()];
  const outcome = await commit<Outcome>(env, slug, arrival, now, {
    condition: [IS_NEW, ...inForce(key, now)],
    further: key === NO_KEY ? [] : takeClaim(db, key, arrival.id, now),
    outcome: db.prepare(OUTCOME).bind(arrival.id, key, slug),
  });
  const { endpoint_id, id, seq, event_type, received_at } = outcome;
  if (id === null) {
    requireServerStorage(outcome, "publish an event");
    refuseOverRate(env, outcome, now);
    refuseWhenFull(env, outcome);
  }
  const duplicate = id !== arrival.id;
  const published = { id, seq, event_type, created_at: iso(received_at), duplicate };
  const row = withoutOmittedBody({ ...arrival, endpoint_id, seq, overflows: overflows(env, outcome) });
  return { published, row: duplicate ? undefined : row, headers: rateHeaders(env, outcome, now) };
}

/** Wraps an event, given as JSON, in its envelope, and stores that as a request. None of a hook's rules apply. */
export function publish(env: Env, slug: string, json: Uint8Array): Promise<Publication> {
  const event = check(newEventSchema, parseInput(json, { verbatim: true }), "invalid_event", "field");
  const { event_type, data, idempotency_key } = event;
  const key = idempotency_key === undefined ? NO_KEY : claimKeyOf("event", idempotency_key);
  const received_at = Date.now();
  const id = newRequestId(received_at);
  const envelope = stringifyJson({ id, event_type, created_at: iso(received_at), data });
  const head = {
    ...{ id, received_at, method: "POST", path: "", query: "", headers: { "content-type": "application/json" } },
    ...{ ip: null, response_status: 201, rejected: false, original_id: null, reply: null, reply_detail: null },
  };
  const pieces = inPieces([new TextEncoder().encode(envelope)], CHUNK_BYTES - 1, CHUNK_BYTES);
  return storeRequest(env, slug, head, pieces, (arrival) =>
    commitEvent(env, slug, { ...arrival, event_type, published: true }, key),
  );
}
