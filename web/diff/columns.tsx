import { createMemo, createSignal, type JSX, Show } from "solid-js";
import type { Comparison } from "../../core/view/comparison.ts";
import { applyFolds, type Fold } from "../../core/view/folds.ts";
import { fromPages } from "../../core/view/paged.ts";
import type { Side } from "../requests/shown.ts";
import { counted } from "../ui/format.ts";
import { createIsNarrow } from "../ui/narrow.ts";
import { Remark } from "../ui/notice.tsx";
import { Time } from "../ui/time.tsx";
import { type Scroller, VirtualRows } from "../ui/virtual-rows.tsx";
import { ColumnRow } from "./column-row.tsx";

interface ColumnsProps {
  before: Side;
  after: Side;
  comparison: Comparison;
  /** Is handed the function that scrolls a row into view. */
  revealer(reveal: (row: number) => void): void;
}

export function Columns(props: ColumnsProps): JSX.Element {
  const { comparison } = props;
  const stacked = createIsNarrow();
  const all = fromPages(comparison.rows);
  const [folds, setFolds] = createSignal(comparison.folds);
  const rows = createMemo(() => applyFolds(all, folds()));
  const unfold = (fold: Fold) => setFolds(folds().filter((other) => other !== fold));
  const watch = (scroller: Scroller) => props.revealer((row) => scroller.scrollTo(rows().indexOf(row), "center"));

  return (
    <div class="flex min-h-0 flex-1 flex-col" style={{ "--gutter": `${String(all.length).length + 2}ch` }}>
      <div class="grid shrink-0 grid-cols-2 divide-x border-b bg-pane">
        <Heading sign="−" side={props.before} />
        <Heading sign="+" side={props.after} />
      </div>
      <VirtualRows label="Both bodies" rows={rows()} rowHeight={20} class="code flex-1" scroller={watch}>
        {(row) =>
          row.type === "fold" ? (
            <button
              type="button"
              onClick={() => unfold(row)}
              class="flex h-7 w-full items-center border-y bg-pane pl-(--gutter) text-muted hover:bg-hover hover:text-ink"
            >
              <span class="w-[3ch]">⋯</span>{" "}
              <span class="font-sans">
                {counted(row.length, row.hasIgnored ? "unchanged or ignored line" : "unchanged line")}
              </span>
            </button>
          ) : (
            <ColumnRow row={row} stacked={stacked()} />
          )
        }
      </VirtualRows>
      <Show when={comparison.truncated}>
        <Remark>
          Only the first {counted(all.length, "line")} are drawn. The counts above cover the whole bodies.
        </Remark>
      </Show>
    </div>
  );
}

function Heading(props: { sign: string; side: Side }): JSX.Element {
  return (
    <p class="flex h-8 items-center gap-2 px-4 text-muted">
      <span class="code">{props.sign}</span>{" "}
      <span class="max-w-1/2 shrink-0 truncate font-medium text-ink">{props.side.name}</span>{" "}
      <Time at={props.side.request.received_at} />{" "}
      <span class="truncate max-md:hidden">{props.side.request.event_type}</span>
    </p>
  );
}
