import { createSignal, type JSX, onCleanup, Show } from "solid-js";
import { Button } from "./button.tsx";
import { explain } from "./failure.tsx";
import { Icon } from "./icon.tsx";

const NOTICE_MS = 2000;

const [notice, setNotice] = createSignal<{ text: string }>();
const [failure, setFailure] = createSignal<{ text: string; retry(): void }>();
let timer: ReturnType<typeof setTimeout> | undefined;

export function toast(text: string): void {
  clearTimeout(timer);
  setNotice({ text });
  timer = setTimeout(setNotice, NOTICE_MS);
}

/** Runs an action. If it fails, a message that starts "Could not `doing`" stays until it is retried or dismissed. */
export async function attempt(doing: string, action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    setFailure({ text: explain(doing, error), retry: () => attempt(doing, action) });
  }
}

export function Toasts(): JSX.Element {
  const dismiss = () => setFailure();
  onCleanup(() => [setNotice(), dismiss()]);
  return (
    <div class="pointer-events-none fixed inset-x-4 bottom-5 z-20 flex flex-col items-center gap-2">
      <div role="status">
        <Show when={notice()} keyed>
          {({ text }) => (
            <p class="flex items-center gap-2 rounded-lg bg-ink px-3.5 py-2 font-medium text-page shadow-lg">
              <Icon name="check" />
              {text}
            </p>
          )}
        </Show>
      </div>
      <Show when={failure()} keyed>
        {({ text, retry }) => (
          <div
            role="alert"
            class="pointer-events-auto flex max-w-xl items-center gap-2 rounded-lg border border-edge bg-raised py-2 pr-2 pl-3.5 shadow-lg"
          >
            <p class="wrapped mr-2">{text}</p>
            <Button onClick={() => [dismiss(), retry()]}>Try again</Button>
            <Button look="quiet" icon="close" label="Dismiss" onClick={dismiss} />
          </div>
        )}
      </Show>
    </div>
  );
}
