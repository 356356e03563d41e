import type { JSX } from "solid-js";
import { clockTime, fullTime } from "./format.ts";

export function Time(props: { at: string; class?: string }): JSX.Element {
  return (
    <time datetime={props.at} title={fullTime(props.at)} class={`tabular-nums ${props.class ?? ""}`}>
      {clockTime(props.at)}
    </time>
  );
}
