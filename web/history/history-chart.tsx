import { Index, type JSX } from "solid-js";
import { type Chart, pointText } from "../../core/view/history.ts";
import type { HistoryPoint } from "../../core/wire/history.ts";
import { useInbox } from "../requests/inbox.ts";
import { RequestLink } from "../requests/request-link.tsx";
import { clockTime } from "../ui/format.ts";

const DENSE_MARKS = 60;

/** The list below has the same values and links, so the chart is kept from screen readers and the keyboard. */
export function HistoryChart(props: { chart: Chart<HistoryPoint> }): JSX.Element {
  const { selection } = useInbox();
  const line = () => props.chart.marks.map(({ x, y }) => `${x},${1 - y}`).join(" ");
  const end = (at: number) => {
    const { seq, received_at } = (props.chart.marks.at(at) as { point: HistoryPoint }).point;
    return `#${seq} · ${clockTime(received_at)}`;
  };

  return (
    <figure
      aria-hidden="true"
      class="grid shrink-0 grid-cols-[auto_1fr] gap-x-4 gap-y-2.5 border-b px-4 pt-6 pb-3 text-muted text-xs tabular-nums md:pr-8"
    >
      <div class="-my-2 flex max-w-32 flex-col justify-between text-right *:truncate">
        <span>{pointText(props.chart.highest)}</span>
        <span>{pointText(props.chart.lowest)}</span>
      </div>
      <div class="relative h-32 border-y border-dashed">
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" class="size-full overflow-visible" aria-hidden="true">
          <polyline
            points={line()}
            class="fill-none stroke-ink"
            stroke-width="1.5"
            stroke-linejoin="round"
            vector-effect="non-scaling-stroke"
          />
        </svg>
        <Index each={props.chart.marks}>
          {(mark) => (
            <RequestLink
              seq={mark().point.seq}
              tabindex="-1"
              title={`#${mark().point.seq}: ${pointText(mark().point)}`}
              class="group -translate-1/2 absolute flex size-4"
              style={{ left: `${mark().x * 100}%`, top: `${(1 - mark().y) * 100}%` }}
            >
              <span
                class={`m-auto rounded-full border-ink group-hover:size-3 ${props.chart.marks.length > DENSE_MARKS ? "" : "size-2 border-[1.5px]"}`}
                classList={{
                  "size-2.5 bg-ink": selection.seq() === mark().point.seq,
                  "bg-page group-hover:bg-ink": selection.seq() !== mark().point.seq,
                }}
              />
            </RequestLink>
          )}
        </Index>
      </div>
      <div class="col-start-2 flex justify-between">
        <span>{end(0)}</span>
        <span>{end(-1)}</span>
      </div>
    </figure>
  );
}
