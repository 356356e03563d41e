import { type Accessor, createSignal, type JSX, Show } from "solid-js";
import { Icon } from "./icon.tsx";
import { Keyed } from "./keyed.tsx";

/** A framed list, or what `empty` says. */
export function Rows<T extends { id: string }>(props: {
  each: T[];
  empty?: string;
  children(item: Accessor<T>): JSX.Element;
}): JSX.Element {
  return (
    <Show when={props.each.length > 0} fallback={<Empty>{props.empty}</Empty>}>
      <ul class="divide-y overflow-hidden rounded-lg border">
        <Keyed each={props.each}>{(item) => <li>{props.children(item)}</li>}</Keyed>
      </ul>
    </Show>
  );
}

export function Row(props: { title: JSX.Element; actions: JSX.Element; children: JSX.Element }): JSX.Element {
  return (
    <div class="flex flex-wrap items-center gap-x-4 gap-y-2 py-3 pr-3 pl-4">
      <div class="flex min-w-0 flex-1 basis-64 flex-col gap-1">
        <div class="flex min-w-0 items-center gap-2 font-medium">{props.title}</div>
        {props.children}
      </div>
      <div class="flex items-center gap-1.5">{props.actions}</div>
    </div>
  );
}

/** A row that opens to show more. */
export function FoldedRow(props: { summary: JSX.Element; children: JSX.Element }): JSX.Element {
  const [open, setOpen] = createSignal(false);
  return (
    <>
      <button
        type="button"
        aria-expanded={open()}
        onClick={() => setOpen(!open())}
        class="flex w-full items-start gap-2 py-2.5 pr-4 pl-3 text-left hover:bg-pane"
      >
        <Icon name={open() ? "down" : "right"} class="mt-0.75 text-muted" />
        <span class="flex min-w-0 flex-1 flex-wrap items-baseline gap-x-3 gap-y-1">{props.summary}</span>
      </button>
      <Show when={open()}>
        <div class="flex flex-col gap-3 border-t bg-pane py-3 pr-4 pl-8.5">{props.children}</div>
      </Show>
    </>
  );
}

export function Empty(props: { children: JSX.Element }): JSX.Element {
  return <p class="rounded-lg border border-dashed px-4 py-10 text-center text-muted">{props.children}</p>;
}
