import { createSignal, type JSX, Show } from "solid-js";
import { Icon } from "./icon.tsx";

/** Collapsed at first. Its button reads "Show `name`" or "Hide `name`". */
export function Disclosure(props: { name: string; note: JSX.Element; children: JSX.Element }): JSX.Element {
  const [open, setOpen] = createSignal(false);
  return (
    <div class="shrink-0 border-b">
      <button
        type="button"
        aria-expanded={open()}
        onClick={() => setOpen(!open())}
        class="flex h-9 w-full items-center gap-1.5 px-3 text-left hover:bg-pane"
      >
        <Icon name={open() ? "down" : "right"} class="text-muted" />
        <span class="shrink-0">
          {open() ? "Hide" : "Show"} {props.name}
        </span>{" "}
        <span class="ml-1 truncate text-muted">{props.note}</span>
      </button>
      <Show when={open()}>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be within reach of the keyboard */}
        <section aria-label={props.name} tabindex="0" class="more-below max-h-[30vh] overflow-auto pb-2">
          {props.children}
        </section>
      </Show>
    </div>
  );
}
