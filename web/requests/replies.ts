import { createSignal } from "solid-js";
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
  // A store would keep a signal for every request that was ever drawn.
  const [latest, setLatest] = createSignal(new Map<number, Partial<Outcome>>(), { equals: false });
  return {
    note({ seq, reply, response_status }) {
      setLatest((all) => {
        const outcome = { ...all.get(seq), ...(reply && { reply }), ...(response_status && { response_status }) };
        all.delete(seq);
        if (all.set(seq, outcome).size > MAX_NOTED) all.delete(all.keys().next().value as number);
        return all;
      });
    },
    of: ({ seq, reply, response_status }) => ({ reply, response_status, ...latest().get(seq) }),
  };
}
