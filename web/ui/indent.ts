import type { JSX } from "solid-js";

/** Indents by padding, so that a wrapped line hangs at its depth. Deep nesting leaves half the width for text. */
export function indent(depth: number): JSX.CSSProperties {
  return { "padding-left": `min(${depth * 2}ch, 50%)` };
}
