import { createSignal, For, type JSX, Show } from "solid-js";
import { Dialog } from "./dialog.tsx";
import { listen } from "./listen.ts";

interface Shortcut {
  key: string;
  does: string;
  run(): void;
}

/** Binds single keys, and `?` to the list of them. */
export function Shortcuts(props: { list: Shortcut[] }): JSX.Element {
  const [shown, setShown] = createSignal(false);
  const all = () => [...props.list, { key: "?", does: "Show these shortcuts", run: () => setShown(true) }];

  listen<KeyboardEvent>(document, "keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (document.activeElement?.closest("input, textarea, select, dialog, [popover]")) return;
    const shortcut = all().find(({ key }) => key === event.key);
    if (!shortcut) return;
    event.preventDefault();
    shortcut.run();
  });

  return (
    <Show when={shown()}>
      <Dialog title="Keyboard shortcuts" onClose={() => setShown(false)}>
        <dl class="grid grid-cols-[auto_1fr] items-center gap-x-3 gap-y-2">
          <For each={all()}>
            {({ key, does }) => (
              <>
                <dt>
                  <kbd class="code block w-6 rounded-md border border-edge bg-pane text-center">{key}</kbd>
                </dt>
                <dd>{does}</dd>
              </>
            )}
          </For>
        </dl>
      </Dialog>
    </Show>
  );
}
