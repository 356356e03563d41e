import { and, desc, eq, gte, lte, sql } from "drizzle-orm";
import { database } from "../db/database.ts";
import { type EndpointRow, requests } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { tellHub } from "../hub/calls.ts";
import { upToWeight } from "../requests/range.ts";
import { COLUMNS, WEIGHTS } from "../requests/store.ts";
import { type Signing, signingOf } from "./setting.ts";
import { packVerdict, verdictOf } from "./verdict.ts";

const RECHECKED_REQUESTS = 100;

/** Together these keep one call within 128 MB of memory and 50 D1 queries. Older requests keep their verdicts. */
const PAGE_BYTES = 6 * 1024 * 1024;
const MAX_READ_BYTES = 128 * 1024 * 1024;

/** Gives the latest requests new verdicts. What their senders were answered stays, and so does `rejected`. */
export async function recheck(env: Env, endpoint: EndpointRow, hookUrl: string): Promise<void> {
  const signing = signingOf(env, endpoint) as Signing;
  if (signing.secret instanceof Refusal) return;
  const db = database(env);
  const own = and(eq(requests.endpoint_id, endpoint.id), eq(requests.published, false));
  const latest = await db
    .select({ seq: requests.seq, weight: WEIGHTS.bytes, size: requests.body_size })
    .from(requests)
    .where(and(own, lte(requests.seq, endpoint.last_seq)))
    .orderBy(desc(requests.seq))
    .limit(RECHECKED_REQUESTS);
  const costs = latest.map(({ weight, size }) => ({ weight: Math.max(weight, size) }));
  const left = latest.slice(0, upToWeight(costs, MAX_READ_BYTES).length);

  const verdicts: Record<string, object> = {};
  while (left.length > 0) {
    const seqs = left.splice(0, upToWeight(left, PAGE_BYTES).length).map(({ seq }) => seq);
    const page = and(own, gte(requests.seq, Math.min(...seqs)), lte(requests.seq, Math.max(...seqs)));
    for (const row of await db.select(COLUMNS.bytes).from(requests).where(page)) {
      verdicts[row.id] = packVerdict(await verdictOf(env, signing, row, hookUrl));
    }
  }
  // If the setting has changed again meanwhile, the verdicts under the later one must stand.
  await db.run(sql`
    UPDATE requests
    SET signature_status = found.value ->> 'signature_status', signature_reason = found.value ->> 'signature_reason'
    FROM json_each(${JSON.stringify(verdicts)}) AS found
    WHERE requests.id = found.key AND (SELECT signature FROM endpoints WHERE id = ${endpoint.id}) = ${endpoint.signature}`);
  await tellHub(env, endpoint.id, (hub) => hub.announce({ type: "requests.rechecked" }, endpoint.last_seq));
}
