import { createContext, useContext } from "solid-js";
import type { Feed } from "./feed.ts";
import type { Library } from "./library.ts";
import type { Selection } from "./selection.ts";

/** What the list and the panel share. */
export interface Inbox {
  feed: Feed;
  library: Library;
  selection: Selection;
}

export const InboxContext = createContext<Inbox>();

export function useInbox(): Inbox {
  return useContext(InboxContext) as Inbox;
}
