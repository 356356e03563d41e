import { createVirtualizer } from "@tanstack/solid-virtual";
import { type Accessor, createEffect, createMemo, For, type JSX, onCleanup } from "solid-js";
import type { Rows } from "../../core/view/paged.ts";

export interface Scroller {
  element: HTMLElement;
  scrollTo(index: number, align?: "auto" | "center"): void;
}

interface VirtualRowsProps<T> {
  label: string;
  rows: Rows<T>;
  /** In pixels. A row that turns out taller is measured. */
  rowHeight: number;
  class?: string;
  scroller?(scroller: Scroller): void;
  onRange?(first: number, last: number): void;
  children(row: T, index: Accessor<number>): JSX.Element;
}

/** Draws only the rows in view. A row keeps its elements, and with them the focus, when others come before it. */
export function VirtualRows<T extends object>(props: VirtualRowsProps<T>): JSX.Element {
  let element!: HTMLElement;
  const virtualizer = createVirtualizer({
    get count() {
      return props.rows.length;
    },
    getScrollElement: () => element,
    estimateSize: () => props.rowHeight,
    initialRect: { width: 0, height: innerHeight },
    overscan: 10,
    useAnimationFrameWithResizeObserver: true,
  });
  const items = () => virtualizer.getVirtualItems();
  const first = createMemo(() => items()[0]?.index ?? 0);
  const drawn = createMemo(() =>
    items()
      .map(({ index }) => props.rows.at(index))
      .filter((row) => row !== undefined),
  );
  createEffect(() => props.onRange?.(first(), first() + drawn().length - 1));
  // Passing nothing makes it let go of the rows that have left the page.
  onCleanup(() => virtualizer.measureElement(null));

  function expose(section: HTMLElement): void {
    element = section;
    props.scroller?.({ element, scrollTo: (index, align = "auto") => virtualizer.scrollToIndex(index, { align }) });
  }

  return (
    <section
      ref={expose}
      aria-label={props.label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be within reach of the keyboard
      tabindex="0"
      class={`min-h-0 overflow-auto [overflow-anchor:none] ${props.class ?? ""}`}
    >
      <ul style={{ "min-height": `${virtualizer.getTotalSize()}px`, "padding-top": `${items()[0]?.start ?? 0}px` }}>
        <For each={drawn()}>
          {(row, offset) => {
            const index = createMemo(() => first() + offset());
            function watch(item: HTMLElement): void {
              createEffect(() => {
                item.dataset.index = String(index());
                queueMicrotask(() => virtualizer.measureElement(item.isConnected ? item : null));
              });
              // A row that goes would drop the focus, and the keyboard would start again at the top of the page.
              onCleanup(() => item.contains(document.activeElement) && element.focus({ preventScroll: true }));
            }
            return (
              <li ref={watch} aria-posinset={index() + 1} aria-setsize={props.rows.length}>
                {props.children(row, index)}
              </li>
            );
          }}
        </For>
      </ul>
    </section>
  );
}
