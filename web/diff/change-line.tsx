import { type JSX, Show } from "solid-js";
import type { Change } from "../../core/view/changes.ts";
import { dateTime } from "../ui/format.ts";
import { Marked } from "./marked.tsx";

const SIGNS: Record<Change["type"], { sign: string; colour: string }> = {
  changed: { sign: "~", colour: "text-yellow" },
  added: { sign: "+", colour: "text-green" },
  removed: { sign: "−", colour: "text-red" },
  moved: { sign: "↕", colour: "text-blue" },
};

/** A sign, what changed, and its values, in columns that line up from one change to the next. */
export function ChangeLine(props: {
  type: Change["type"];
  name: JSX.Element;
  actions?: JSX.Element;
  children: JSX.Element;
}): JSX.Element {
  return (
    <div class="code group grid grid-cols-[1rem_minmax(0,1fr)_auto] gap-x-1 py-0.5 pr-3 pl-4 hover:bg-pane md:grid-cols-[1rem_min(var(--names,30ch),42%)_minmax(0,1fr)_auto]">
      <span role="img" aria-label={props.type} class={`font-semibold ${SIGNS[props.type].colour}`}>
        {SIGNS[props.type].sign}
      </span>{" "}
      <span class="wrapped max-md:col-span-2 md:pr-3">{props.name}</span>{" "}
      <span class="wrapped max-md:col-start-2">{props.children}</span>
      <span class="on-hover flex items-start">{props.actions}</span>
    </div>
  );
}

export function ChangeValues(props: { change: Pick<Change, "before" | "after" | "time"> }): JSX.Element {
  return (
    <>
      <Show when={props.change.before}>
        {(value) => (
          <span class="text-muted">
            <Marked value={value()} side="before" />
          </span>
        )}
      </Show>
      <Show when={props.change.before && props.change.after}>
        <span class="text-muted">{" → "}</span>
      </Show>
      <Show when={props.change.after}>{(value) => <Marked value={value()} side="after" />}</Show>
      <Show when={props.change.time}>{(time) => <span class="text-muted">{`  (${dateTime(time())})`}</span>}</Show>
    </>
  );
}
