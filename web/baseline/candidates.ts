import type { EndpointClient } from "../../core/client/client.ts";
import type { RequestSummary } from "../../core/wire/request.ts";
import type { RequestWindow } from "../requests/request-window.ts";
import type { Rule } from "./choice.ts";

/** The request that each rule would compare with, where there is one. */
export type Candidates = Partial<Record<Rule, RequestSummary>>;

/** Looks among the listed requests first, and asks the server only about those below them. */
export async function findCandidates(
  request: RequestSummary,
  window: RequestWindow,
  client: EndpointClient,
): Promise<Candidates> {
  const { seq, event_type, subject } = request;
  const earlier = window.items.filter((item) => item.seq < seq);

  async function find(query: object, fits: (item: RequestSummary) => boolean): Promise<RequestSummary | undefined> {
    const listed = earlier.find(fits);
    if (listed || !window.hasMore) return listed;
    return (await client.listSummaries({ ...query, before: seq, limit: 1 })).items[0];
  }

  const [previous, type, object] = await Promise.all([
    find({}, () => true),
    event_type === null ? undefined : find({ event_type }, (item) => item.event_type === event_type),
    subject === null ? undefined : find({ subject: subject.id }, (item) => item.subject?.id === subject.id),
  ]);
  return { previous, type, object };
}
