import { createSignal, For, type JSX, Show } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { PathField } from "../ui/path-field.tsx";
import { PlainText } from "../ui/plain-text.tsx";

export function IgnoreRules(): JSX.Element {
  const { endpoint, addPaths, removePath } = useEndpoint();
  const [open, setOpen] = createSignal(false);
  const rules = () => endpoint().ignore_paths;
  return (
    <>
      <Button look="quiet" onClick={() => setOpen(true)}>
        Ignore rules{rules().length > 0 && ` (${rules().length})`}
      </Button>
      <Show when={open()}>
        <Dialog title="Ignore rules" onClose={() => setOpen(false)}>
          <p class="text-muted">
            Changes at or under these paths are counted but not shown. <code class="code text-ink">*</code> is any key,{" "}
            <code class="code text-ink">[*]</code> any index and <code class="code text-ink">**</code> any depth.
          </p>
          <PathField
            label="Path to ignore"
            action="Add"
            example="**.updated_at"
            onPath={(path) => addPaths("ignore_paths", [path])}
          />
          <ul aria-label="Rules" class="max-h-64 divide-y overflow-auto rounded-md border empty:hidden">
            <For each={rules()}>
              {(rule) => (
                <li class="flex items-center py-0.5 pr-0.5 pl-2.5">
                  <span class="code wrapped flex-1">
                    <PlainText text={rule} />
                  </span>
                  <Button
                    look="quiet"
                    icon="close"
                    label={`Stop ignoring ${rule}`}
                    onClick={() => removePath("ignore_paths", rule)}
                  />
                </li>
              )}
            </For>
          </ul>
        </Dialog>
      </Show>
    </>
  );
}
