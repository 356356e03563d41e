import { createMemo, type JSX, Show } from "solid-js";
import { anyIndex } from "../../core/path/parse-path.ts";
import type { Comparison, ListedChange } from "../../core/view/comparison.ts";
import { fromPages } from "../../core/view/paged.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { TrackButton } from "../history/track-button.tsx";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";
import { PlainText } from "../ui/plain-text.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";
import { ChangeLine, ChangeValues } from "./change-line.tsx";

const PATHS_MEASURED = 200;

export function ChangeList(props: { comparison: Comparison; onReveal(row: number): void }): JSX.Element {
  const changes = createMemo(() => fromPages(props.comparison.changes));
  const namesWidth = () => {
    const count = Math.min(changes().length, PATHS_MEASURED);
    const lengths = Array.from({ length: count }, (_, at) => changes().at(at)?.label.length ?? 0).sort((a, b) => a - b);
    // The longest tenth wrap, so that a few do not push every value aside.
    return `${Math.max(lengths[Math.floor(count * 0.9)] ?? 0, 12) + 3}ch`;
  };

  return (
    <div class="flex max-h-[38%] shrink-0 flex-col border-b" style={{ "--names": namesWidth() }}>
      <VirtualRows label="Changes" rows={changes()} rowHeight={24} class="more-below py-2">
        {(change) => (
          <ChangeLine
            type={change.type}
            name={
              <button
                type="button"
                disabled={change.row === undefined}
                onClick={() => props.onReveal(change.row as number)}
                class={`text-left enabled:hover:underline ${change.ignored ? "text-muted" : ""}`}
              >
                <PlainText text={change.label} />
              </button>
            }
            actions={props.comparison.hasFields && change.path && <PathActions change={change} />}
          >
            <Show when={change.from}>
              <span class="text-blue">moved from {change.from} </span>
            </Show>
            <ChangeValues change={change} />
            <Show when={change.ignored}>
              {" "}
              <span class="rounded-sm bg-hover px-1 font-sans text-muted">ignored</span>
            </Show>
          </ChangeLine>
        )}
      </VirtualRows>
    </div>
  );
}

function PathActions(props: { change: ListedChange }): JSX.Element {
  const { addPaths } = useEndpoint();
  const { path, ignored } = props.change;
  // For a field, in every item. For an item itself, `[*]` would hide every change in the whole array.
  const rule = path.endsWith("]") && !path.endsWith('"]') ? path : anyIndex(path);
  return (
    <>
      <TrackButton path={path} />
      <Button
        look="inline"
        label={`Ignore ${rule}`}
        class={ignored ? "invisible" : ""}
        onClick={() => addPaths("ignore_paths", [rule])}
      >
        Ignore
      </Button>
      <Button look="inline" icon="copy" label={`Copy path ${path}`} onClick={() => copy(path)} />
    </>
  );
}
