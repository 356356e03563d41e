import type { JSX } from "solid-js";

/** A sentence above the content, with the actions that it offers. */
export function Hint(props: { children: JSX.Element }): JSX.Element {
  return (
    <div role="note" class="flex shrink-0 flex-wrap items-center gap-x-2 gap-y-1.5 border-b bg-pane py-1.5 pr-3 pl-4">
      {props.children}
    </div>
  );
}
