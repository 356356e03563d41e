import { createMemo, createSignal, For, type JSX, Show } from "solid-js";
import { fromPages } from "../../core/view/paged.ts";
import type { Listing } from "../../core/view/presentation.ts";
import { counted } from "../ui/format.ts";
import { indent } from "../ui/indent.ts";
import { Remark } from "../ui/notice.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";
import type { Language } from "./highlighter.ts";

const [highlighter, setHighlighter] = createSignal<typeof import("./highlighter.ts")>();

/** Numbered lines, in colour once Shiki has loaded. If it never does, they stay plain. */
export function ListingView(props: { listing: Listing; language?: Language }): JSX.Element {
  const lines = createMemo(() => fromPages(props.listing.lines));
  const gutter = () => ({ width: `${Math.max(String(lines().length).length, 2) + 4}ch` });
  if (props.language) void Promise.allSettled([import("./highlighter.ts").then(setHighlighter)]);

  return (
    <>
      <VirtualRows label="Body" rows={lines()} rowHeight={20} class="code flex-1 py-2">
        {(line) => (
          <div class="flex pr-4">
            <span aria-hidden="true" class="shrink-0 select-none pr-[2ch] text-right text-muted" style={gutter()}>
              {line.number}
            </span>
            <span class="wrapped min-h-5 flex-1 break-all" style={indent(line.depth)}>
              <For
                each={props.language && !line.cut && highlighter()?.highlight(line.text, props.language)}
                fallback={<PlainText text={line.text} />}
              >
                {({ text, colour }) => (
                  <span style={{ color: colour }}>
                    <PlainText text={text} />
                  </span>
                )}
              </For>
            </span>
          </div>
        )}
      </VirtualRows>
      <Show when={props.listing.truncated}>
        <Remark>Only the first {counted(lines().length, "line")} are drawn. Download the body for the rest.</Remark>
      </Show>
    </>
  );
}
