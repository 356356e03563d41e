import type { JSX } from "solid-js";
import type { MarkedText } from "../../core/view/marks.ts";
import { PlainText } from "../ui/plain-text.tsx";

export type Side = "before" | "after";

/** Text with the characters that differ from the other side's picked out. */
export function Marked(props: { value: MarkedText; side: Side }): JSX.Element {
  function pieces(): JSX.Element[] {
    const { text, marks } = props.value;
    const edges = [0, ...marks.flat()];
    return edges.map((start, at) => {
      const piece = <PlainText text={text.slice(start, edges[at + 1])} />;
      if (at % 2 === 0) return piece;
      return (
        <mark class={`rounded-xs text-ink ${props.side === "before" ? "bg-red-mark" : "bg-green-mark"}`}>{piece}</mark>
      );
    });
  }
  return <>{pieces()}</>;
}
