import type { JSX } from "solid-js";

const TONES = {
  plain: "bg-hover text-muted",
  good: "bg-green-wash text-green",
  warning: "bg-yellow-wash text-yellow",
  bad: "bg-red-wash text-red",
};

export type Tone = keyof typeof TONES;

export function Badge(props: { tone: Tone; children: JSX.Element }): JSX.Element {
  return (
    <span class={`shrink-0 whitespace-nowrap rounded px-1.5 font-medium text-xs/5 ${TONES[props.tone]}`}>
      {props.children}
    </span>
  );
}
