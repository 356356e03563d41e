import type { JSX } from "solid-js";

const PATHS = {
  barred: "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M4.2 11.8l7.6-7.6",
  clock: "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M8 5v3l2 1.5",
  sliders: "M2.5 5h11m-11 6h11M6 3v4m4 2v4",
  check: "m3 8.5 3.5 3.5L13 4.5",
  close: "m4 4 8 8m0-8-8 8",
  copy: "M6 6h7.5v7.5H6zM3.5 10h-1V2.5H10v1",
  down: "m4.5 6.5 3.5 3.5 3.5-3.5",
  download: "M8 2.5v8m-3-3 3 3 3-3M3 13.5h10",
  drift: "M8 2.5 14 13H2zM8 7v2.2m0 1.8v.1",
  search: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9m3.3 7.8 3.2 3.2",
  key: "M7.5 8.5a3 3 0 1 0-4.2 4.2 3 3 0 0 0 4.2-4.2L13 3m-2 2 2 2",
  logo: "M8 2.5v7M4.5 6h7m-7 7h7",
  moon: "M13.5 9.5a5.8 5.8 0 1 1-7-7 5 5 0 0 0 7 7z",
  more: "M3 7.6h.6v.8H3zM7.7 7.6h.6v.8h-.6zM12.4 7.6h.6v.8h-.6z",
  onward: "M2.5 12.5v-1a5 5 0 0 1 5-5H13M10 3.5l3 3-3 3",
  person: "M8 2.5a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4M3 13.5a5.4 5.4 0 0 1 10 0",
  plus: "M8 3v10M3 8h10",
  right: "m6.5 4.5 3.5 3.5-3.5 3.5",
  sun: "M8 5.3a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4M8 1.5v1m0 11v1M1.5 8h1m11 0h1M3.4 3.4l.7.7m7.8 7.8.7.7m0-9.2-.7.7m-7.8 7.8-.7.7",
  up: "M8 13V3M4 7l4-4 4 4",
};

export type IconName = keyof typeof PATHS;

export function Icon(props: { name: IconName; class?: string }): JSX.Element {
  return (
    <svg
      viewBox="0 0 16 16"
      class={`size-3.5 shrink-0 fill-none stroke-current ${props.class ?? ""}`}
      stroke-width="1.5"
      stroke-linecap="round"
      stroke-linejoin="round"
      aria-hidden="true"
    >
      <path d={PATHS[props.name]} />
    </svg>
  );
}
