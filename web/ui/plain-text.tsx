import type { JSX } from "solid-js";

/** Controls, and the characters that have no width or that reorder their neighbours. Joiners shape emoji and scripts. */
const UNSEEN = /([^\P{Cc}\t\n]|[\u00ad\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff])/u;

/** A sender's text, with the characters that would not show, or would mislead, spelled out. */
export function PlainText(props: { text: string }): JSX.Element {
  const pieces = () =>
    props.text.split(UNSEEN).map((piece, at) => (at % 2 === 0 ? piece : <Unseen character={piece} />));
  return <>{pieces()}</>;
}

function Unseen(props: { character: string }): JSX.Element {
  const code = props.character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return <span class="mx-px rounded-sm border border-edge px-0.5 text-[0.625rem]">U+{code}</span>;
}
