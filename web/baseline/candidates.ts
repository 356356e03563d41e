import { type Accessor, createSignal } from "solid-js";
import type { EndpointClient } from "../../core/client/client.ts";
import type { RequestSummary } from "../../core/wire/request.ts";
import type { RequestWindow } from "../requests/request-window.ts";
import type { Rule } from "./choice.ts";

/** The request that each rule would compare with. It is null where there is none, and missing until that is known. */
export type Candidates = Partial<Record<Rule, RequestSummary | null>>;

export interface CandidateSearch {
  found: Accessor<Candidates>;
  find(rule: Rule): Promise<RequestSummary | null>;
}

/** Looks among the listed requests at once. The server, which may have many to go through, is asked only by `find`. */
export function searchCandidates(
  { seq, event_type, subject }: RequestSummary,
  window: RequestWindow,
  client: EndpointClient,
): CandidateSearch {
  const queries = { previous: {}, type: { event_type: event_type as string }, object: { subject: subject?.id } };
  const listed = (fits: (item: RequestSummary) => boolean) =>
    window.items.find((item) => item.seq < seq && fits(item)) ?? (window.hasMore ? undefined : null);
  const [found, setFound] = createSignal<Candidates>({
    previous: listed(() => true),
    type: event_type === null ? null : listed((item) => item.event_type === event_type),
    object: subject && listed((item) => item.subject?.id === subject.id),
  });

  async function find(rule: Rule): Promise<RequestSummary | null> {
    const known = found()[rule];
    if (known !== undefined) return known;
    const { items } = await client.listSummaries({ ...queries[rule], before: seq, limit: 1 });
    return setFound((others) => ({ ...others, [rule]: items[0] ?? null }))[rule] ?? null;
  }

  return { found, find };
}
