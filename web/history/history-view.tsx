import { createSignal, For, type JSX, Show } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useInbox } from "../requests/inbox.ts";
import { Button } from "../ui/button.tsx";
import { Check } from "../ui/check.tsx";
import { createDataMemo } from "../ui/data-memo.ts";
import { Notice } from "../ui/notice.tsx";
import { PathField } from "../ui/path-field.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { HistoryPoints } from "./history-points.tsx";
import { useTrack } from "./track-button.tsx";

/** `eventType` is the selected request's, to which the history can be narrowed. */
export default function HistoryView(props: { eventType: string | null }): JSX.Element {
  const { endpoint, removePath } = useEndpoint();
  const { selection } = useInbox();
  const track = useTrack();
  const [changesOnly, setChangesOnly] = createSignal(false);
  const [onlyType, setOnlyType] = createSignal<string>();
  const path = () => selection.path() ?? endpoint().tracked_paths[0];
  // A link may name a path that is not tracked.
  const paths = createDataMemo(() => [...new Set([...endpoint().tracked_paths, ...[path() ?? []].flat()])]);
  const query = createDataMemo(() => (path() ? { path: path() as string, eventType: onlyType() } : undefined));

  async function untrack(gone: string): Promise<void> {
    await removePath("tracked_paths", gone);
    if (selection.path() === gone) selection.showHistory(undefined);
  }

  return (
    <>
      <div class="flex max-h-[30%] shrink-0 flex-wrap items-center gap-1.5 overflow-auto border-b px-3 py-2">
        <For each={paths()}>
          {(each) => (
            <span class="flex max-w-full items-center rounded-md border has-aria-pressed:border-edge has-aria-pressed:bg-chosen">
              <button
                type="button"
                aria-pressed={each === path()}
                onClick={() => selection.showHistory(each)}
                class="code h-6.5 truncate pl-2"
              >
                <PlainText text={each} />
              </button>
              <Button look="inline" icon="close" label={`Stop tracking ${each}`} onClick={() => untrack(each)} />
            </span>
          )}
        </For>
        <div class="ml-auto w-full md:w-72">
          <PathField label="Path to track" action="Track" example="data.object.amount" onPath={track} />
        </div>
      </div>
      <Show
        when={query()}
        fallback={
          <Notice title="Follow a field through every request">
            Type a path above, or choose Track beside a change in the diff or a value in the tree.
          </Notice>
        }
      >
        <div class="flex shrink-0 flex-wrap gap-x-5 border-b px-4 py-1">
          <Check checked={changesOnly()} onChange={setChangesOnly}>
            Only changes
          </Check>
          <Show when={onlyType() ?? props.eventType}>
            {(type) => (
              <Check
                checked={onlyType() !== undefined}
                onChange={(checked) => setOnlyType(checked ? type() : undefined)}
              >
                Only {type()}
              </Check>
            )}
          </Show>
        </div>
        <Show when={query()} keyed>
          {(asked) => <HistoryPoints {...asked} changesOnly={changesOnly()} />}
        </Show>
      </Show>
    </>
  );
}
