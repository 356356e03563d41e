import { createMemo, createSignal, For, Index, type JSX, Show } from "solid-js";
import type { Figures, Stats } from "../../core/wire/stats.ts";
import { dateTime, figure } from "../ui/format.ts";

const COLOURS = { ink: "bg-ink", grey: "bg-muted/45", red: "bg-red" };

interface Series {
  field: keyof Figures;
  name: string;
  colour: keyof typeof COLOURS;
}

interface BarChartProps {
  stats: Stats;
  title: string;
  headline: string;
  /** From the foot of a bar to its top. */
  series: Series[];
  /** Each series reaches from zero and includes those before it, as percentiles do. Otherwise they add up. */
  overlaid?: boolean;
  format?(value: number): string;
  class?: string;
}

const minute = (at: string) => dateTime(at).slice(5, -3);

/** The legend gives the window's totals, or those of the bar that is pointed at. */
export function BarChart(props: BarChartProps): JSX.Element {
  const [pointed, setPointed] = createSignal<number>();
  const format = props.format ?? figure;
  const pointedBucket = () => props.stats.buckets[pointed() ?? -1];
  const bars = createMemo(() =>
    props.stats.buckets.map((bucket) => {
      const values = props.series.map(({ field }) => bucket[field] ?? 0);
      return props.overlaid ? values.map((value, at) => value - (values[at - 1] ?? 0)) : values;
    }),
  );
  const highest = createMemo(() => Math.max(...bars().map((parts) => parts.reduce((sum, part) => sum + part))));
  const reading = ({ field }: Series) => {
    const value = (pointedBucket() ?? props.stats.totals)[field];
    return value === null ? "no" : format(value);
  };
  const end = (at: number) => minute((props.stats.buckets.at(at) as { at: string }).at);

  return (
    <figure aria-label={props.title} class={`flex min-w-0 flex-col gap-2 rounded-lg border p-4 ${props.class ?? ""}`}>
      <div>
        <h3 class="text-muted">{props.title}</h3>
        <p class="font-semibold text-2xl tabular-nums tracking-tight">{props.headline}</p>
      </div>
      <div aria-hidden="true" class="text-muted text-xs tabular-nums">
        <p class="h-4 text-right">{highest() > 0 && format(highest())}</p>
        <div class="flex h-20 gap-px border-y [border-top-style:dashed]" onPointerLeave={() => setPointed()}>
          <Index each={bars()}>
            {(parts, at) => (
              <div class="flex min-w-0 flex-1 flex-col-reverse hover:bg-hover" onPointerEnter={() => setPointed(at)}>
                <Index each={parts()}>
                  {(part, index) => (
                    <Show when={part() > 0}>
                      <div
                        class={`min-h-px ${COLOURS[(props.series[index] as Series).colour]}`}
                        style={{ height: `${(part() / highest()) * 100}%` }}
                      />
                    </Show>
                  )}
                </Index>
              </div>
            )}
          </Index>
        </div>
        <p class="mt-1 flex justify-between">
          <span>{end(0)}</span>
          <span class="font-medium text-ink">{pointedBucket() && end(pointed() as number)}</span>
          <span>now</span>
        </p>
      </div>
      <figcaption class="flex flex-wrap gap-x-4 text-xs tabular-nums">
        <For each={props.series}>
          {(series) => (
            <span class="flex items-center gap-1.5">
              <span class={`size-2 rounded-xs ${COLOURS[series.colour]}`} />
              {reading(series)} {series.name}{" "}
            </span>
          )}
        </For>
      </figcaption>
    </figure>
  );
}
