import { and, eq, gt, lte } from "drizzle-orm";
import type { Database } from "../db/database.ts";
import { type EndpointRow, endpoints, requests } from "../db/schema.ts";
import { COLUMNS } from "../requests/store.ts";
import { forAll, receivedJson, type Versions } from "./sockets.ts";

const PAGE_ROWS = 100;

interface Backlog {
  endpoint: EndpointRow;
  messages: Versions[];
  /** The messages account for every seq up to this one. */
  throughSeq: number;
}

/** The next page of messages for a socket that has seen everything up to `afterSeq`. It ends by `maxSeq`. */
export async function readBacklog(
  db: Database,
  endpointId: string,
  afterSeq: number,
  maxSeq: number,
): Promise<Backlog> {
  // One transaction: a seq that the endpoint has issued and the rows lack is certainly deleted.
  const [found, rows] = await db.batch([
    db.select().from(endpoints).where(eq(endpoints.id, endpointId)),
    db
      .select(COLUMNS.full)
      .from(requests)
      .where(
        and(
          eq(requests.endpoint_id, endpointId),
          gt(requests.seq, afterSeq),
          lte(requests.seq, Math.min(maxSeq, Number.MAX_SAFE_INTEGER)),
        ),
      )
      .orderBy(requests.seq)
      .limit(PAGE_ROWS),
  ]);
  const endpoint = found[0] as EndpointRow;
  const messages: Versions[] = [];
  let throughSeq = afterSeq;

  function skipTo(seq: number): void {
    if (seq > throughSeq) messages.push(forAll({ type: "gap", from_seq: throughSeq + 1, to_seq: seq }));
    throughSeq = seq;
  }

  for (const row of rows) {
    skipTo(row.seq - 1);
    messages.push(await receivedJson(row));
    throughSeq = row.seq;
  }
  if (rows.length < PAGE_ROWS) skipTo(Math.min(endpoint.last_seq, maxSeq));
  return { endpoint, messages, throughSeq };
}
