import { type JSX, Show } from "solid-js";
import type { Cell, Row } from "../../core/view/row-writer.ts";
import { indent } from "../ui/indent.ts";
import { Marked, type Side } from "./marked.tsx";

const LOOKS = {
  same: { sign: "", wash: "", ink: "" },
  ignored: { sign: "·", wash: "text-muted", ink: "" },
  moved: { sign: "↕", wash: "bg-blue-wash", ink: "text-blue" },
  before: { sign: "−", wash: "bg-red-wash", ink: "text-red" },
  after: { sign: "+", wash: "bg-green-wash", ink: "text-green" },
};

/** One row of the two columns. Stacked, its sides follow each other, and an unchanged line stands once. */
export function ColumnRow(props: { row: Row; stacked: boolean }): JSX.Element {
  const { row } = props;
  const standsOnce = row.type === "same" || (row.type === "moved" && row.before?.text === row.after?.text);
  const side = (name: Side) => (
    <Show when={row[name]} fallback={props.stacked || <div class="bg-pane" />}>
      {(cell) => <ColumnCell cell={cell()} side={name} type={row.type} />}
    </Show>
  );
  return (
    <div class={props.stacked ? "" : "grid grid-cols-2 divide-x"}>
      <Show when={!props.stacked || !standsOnce}>{side("before")}</Show>
      {side("after")}
    </div>
  );
}

function ColumnCell(props: { cell: Cell; side: Side; type: Row["type"] }): JSX.Element {
  const look = LOOKS[props.type in LOOKS ? (props.type as keyof typeof LOOKS) : props.side];
  return (
    <div class={`flex min-w-0 pr-2 ${look.wash}`}>
      <span aria-hidden="true" class="w-(--gutter) shrink-0 select-none text-right text-muted">
        {props.cell.number}
      </span>
      <span class={`w-[3ch] shrink-0 select-none text-center font-semibold ${look.ink}`}>{look.sign}</span>
      <span class="wrapped min-h-5 flex-1 break-all" style={indent(props.cell.depth)}>
        <Marked value={props.cell} side={props.side} />
        <Show when={props.cell.note}>
          <span class={`select-none font-sans italic ${look.ink || "text-muted"}`}>
            {props.cell.text && "  "}
            {props.cell.note}
          </span>
        </Show>
      </span>
    </div>
  );
}
