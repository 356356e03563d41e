import { createStore } from "solid-js/store";
import type { RequestSummary } from "../../core/wire/request.ts";
import { MAX_ARRIVALS } from "./request-window.ts";

type Outcome = Pick<RequestSummary, "reply" | "response_status">;

/** The app's reply, and the status that the sender then got, come after a request. They are kept beside it. */
export interface Replies {
  note(news: Partial<Outcome> & { seq: number }): void;
  of(request: Outcome & { seq: number }): Outcome;
}

/** The list's own, and as many again for what has joined it during a hold. */
const MAX_NOTED = 2 * MAX_ARRIVALS;

export function createReplies(): Replies {
  const [latest, setLatest] = createStore<Record<number, Partial<Outcome> | undefined>>({});
  const noted = new Set<number>();
  return {
    note({ seq, reply, response_status }) {
      setLatest(seq, { ...(reply && { reply }), ...(response_status && { response_status }) });
      noted.delete(seq);
      if (noted.add(seq).size <= MAX_NOTED) return;
      const oldest = noted.values().next().value as number;
      noted.delete(oldest);
      setLatest(oldest, undefined);
    },
    of: ({ seq, reply, response_status }) => ({ reply, response_status, ...latest[seq] }),
  };
}
