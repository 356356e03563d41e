import { createStore } from "solid-js/store";
import type { ReplySummary } from "../../core/wire/reply.ts";

interface Replied {
  seq: number;
  reply: ReplySummary | null;
}

/** An app's reply is the one part of a request that changes, so the latest are kept beside the requests. */
export interface Replies {
  note(replied: Replied): void;
  of(request: Replied): ReplySummary | null;
}

export function createReplies(): Replies {
  const [latest, setLatest] = createStore<Record<number, ReplySummary>>({});
  return {
    note: ({ seq, reply }) => reply && setLatest(seq, reply),
    of: ({ seq, reply }) => latest[seq] ?? reply,
  };
}
