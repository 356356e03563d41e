import { type Accessor, createContext, useContext } from "solid-js";
import type { BaselineChoice } from "../baseline/choice.ts";
import type { Feed } from "./feed.ts";
import type { Library } from "./library.ts";
import type { Search } from "./search.ts";
import type { Selection } from "./selection.ts";

/** What the list and the panel share. */
interface Inbox {
  feed: Feed;
  library: Library;
  search: Search;
  /** What the list shows: the search results, or else the feed. */
  listed: Accessor<Pick<Feed, "items" | "error" | "loadOlder" | "refresh">>;
  selection: Selection;
  baseline: BaselineChoice;
}

export const InboxContext = createContext<Inbox>();

export function useInbox(): Inbox {
  return useContext(InboxContext) as Inbox;
}
