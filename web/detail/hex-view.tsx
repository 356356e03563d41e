import { createMemo, type JSX, Show } from "solid-js";
import { hexRows } from "../../core/view/hex.ts";
import { byteSize } from "../ui/format.ts";
import { createIsNarrow } from "../ui/narrow.ts";
import { Remark } from "../ui/notice.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";

const MAX_SHOWN_BYTES = 1024 * 1024;

export function HexView(props: { bytes: Uint8Array }): JSX.Element {
  const isNarrow = createIsNarrow();
  const rows = createMemo(() => hexRows(props.bytes.subarray(0, MAX_SHOWN_BYTES), isNarrow() ? 8 : 16));
  return (
    <>
      <VirtualRows label="Body bytes" rows={rows()} rowHeight={20} class="code flex-1 px-4 py-2">
        {({ offset, hex, text }) => (
          <div class="flex gap-[2ch] whitespace-pre">
            <span class="select-none text-muted">{offset}</span>
            <span>{hex}</span>
            <span class="text-muted">{text}</span>
          </div>
        )}
      </VirtualRows>
      <Show when={props.bytes.length > MAX_SHOWN_BYTES}>
        <Remark>Only the first {byteSize(MAX_SHOWN_BYTES)} is drawn. Download the body for the rest.</Remark>
      </Show>
    </>
  );
}
