import { createStore } from "solid-js/store";
import type { RequestSummary } from "../../core/wire/request.ts";

type Outcome = Pick<RequestSummary, "reply" | "response_status">;

/** The app's reply, and the status that the sender then got, come after a request. They are kept beside it. */
export interface Replies {
  note(news: Partial<Outcome> & { seq: number }): void;
  of(request: Outcome & { seq: number }): Outcome;
}

export function createReplies(): Replies {
  const [latest, setLatest] = createStore<Record<number, Partial<Outcome>>>({});
  return {
    note: ({ seq, reply, response_status }) =>
      setLatest(seq, { ...(reply && { reply }), ...(response_status && { response_status }) }),
    of: ({ seq, reply, response_status }) => ({ reply, response_status, ...latest[seq] }),
  };
}
