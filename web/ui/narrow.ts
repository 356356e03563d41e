import { type Accessor, createSignal } from "solid-js";
import { listen } from "./listen.ts";

/** Whether the window leaves the panel too little room for two columns. */
export function createIsNarrow(): Accessor<boolean> {
  const query = matchMedia("(width < 60rem)");
  const [isNarrow, setIsNarrow] = createSignal(query.matches);
  listen(query, "change", () => setIsNarrow(query.matches));
  return isNarrow;
}
