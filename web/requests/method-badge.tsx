import type { JSX } from "solid-js";

const COLOURS = new Map([
  ["GET", "bg-blue-wash text-blue"],
  ["POST", "bg-green-wash text-green"],
  ["PUT", "bg-yellow-wash text-yellow"],
  ["PATCH", "bg-orange-wash text-orange"],
  ["DELETE", "bg-red-wash text-red"],
]);

export function MethodBadge(props: { method: string }): JSX.Element {
  return (
    <span
      class={`min-w-12 max-w-24 shrink-0 truncate rounded px-1 text-center font-mono font-semibold text-[0.6875rem]/[1.125rem] ${COLOURS.get(props.method) ?? "bg-hover text-muted"}`}
    >
      {props.method}
    </span>
  );
}
