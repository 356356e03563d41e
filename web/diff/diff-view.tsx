import { createSignal, For, type JSX, Show } from "solid-js";
import type { Comparison } from "../../core/view/comparison.ts";
import { countsText } from "../../core/view/diff-text.ts";
import { BaselineMenu } from "../baseline/baseline-menu.tsx";
import { BaselineOffer } from "../baseline/baseline-offer.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { runJob } from "../jobs/run-job.ts";
import { IgnoreRules } from "../noise/ignore-rules.tsx";
import { NoiseSuggestions } from "../noise/suggestions.tsx";
import type { Shown } from "../requests/shown.ts";
import { Button } from "../ui/button.tsx";
import { createDataMemo } from "../ui/data-memo.ts";
import { figure } from "../ui/format.ts";
import { createLoad, Loaded } from "../ui/load.tsx";
import { Notice, Remark } from "../ui/notice.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { ChangeList } from "./change-list.tsx";
import { Columns } from "./columns.tsx";
import { EnvelopeChanges } from "./envelope-changes.tsx";

export function DiffView(props: { shown: Shown }): JSX.Element {
  const nothing = () => (
    <Notice title="Nothing to compare with" actions={<BaselineMenu shown={props.shown} />}>
      A diff needs a second request. Each one is compared with the one before it, and this is the first.
    </Notice>
  );
  return (
    <Show when={props.shown.baseline} fallback={nothing()}>
      <Compared shown={props.shown} />
    </Show>
  );
}

function Compared(props: { shown: Shown }): JSX.Element {
  const { endpoint } = useEndpoint();
  const [showIgnored, setShowIgnored] = createSignal(false);
  const options = createDataMemo(() => ({ ignore: endpoint().ignore_paths, showIgnored: showIgnored() }));
  const load = createLoad(
    () => ({ shown: props.shown as Required<Shown>, options: options() }),
    async ({ shown, options }, signal) => {
      const [a, b] = await Promise.all([shown.baseline.content(), shown.current.content()]);
      const bytes = a.bytes.length + b.bytes.length;
      const comparison = await runJob("compareBodies", [a, b, options], { bytes, signal });
      return { before: shown.baseline, after: shown.current, comparison };
    },
  );
  const ignored = () => load.value()?.comparison.ignored;
  let reveal: (row: number) => void;

  return (
    <>
      <div class="flex shrink-0 flex-wrap items-center gap-x-1 gap-y-1.5 border-b py-2 pr-3 pl-4">
        <h3 class="mr-1 font-semibold">{summarise(load.value()?.comparison)}</h3>
        <Show when={ignored()}>
          {(count) => (
            <Button
              look="quiet"
              aria-pressed={showIgnored()}
              class="aria-pressed:bg-chosen aria-pressed:text-ink"
              onClick={() => setShowIgnored(!showIgnored())}
            >
              {showIgnored() ? "Hide" : "Show"} {figure(count())} ignored
            </Button>
          )}
        </Show>
        <span class="flex flex-auto flex-wrap justify-end gap-1.5 max-md:justify-between">
          <IgnoreRules />
          <BaselineMenu shown={props.shown} />
        </span>
      </div>
      <BaselineOffer shown={props.shown} />
      <NoiseSuggestions eventType={props.shown.current.request.event_type} />
      <Loaded load={load} doing="compare the requests">
        {(diff) => (
          <>
            <For each={diff().comparison.remarks}>
              {(remark) => (
                <Remark>
                  <PlainText text={remark} />
                </Remark>
              )}
            </For>
            <Show when={diff().comparison.changes.length > 0 && diff().after.request.id} keyed>
              <ChangeList comparison={diff().comparison} onReveal={(row) => reveal(row)} />
            </Show>
            <EnvelopeChanges before={diff().before.request} after={diff().after.request} />
            <Show when={diff()} keyed>
              {(compared) => <Columns {...compared} revealer={(given) => (reveal = given)} />}
            </Show>
          </>
        )}
      </Loaded>
    </>
  );
}

function summarise(comparison: Comparison | undefined): string {
  if (!comparison) return "Changes";
  return (
    countsText(comparison.counts) ||
    (comparison.rows.length === 0 ? "Neither request has a body" : "No changes in the body")
  );
}
