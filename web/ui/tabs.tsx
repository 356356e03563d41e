import { For, type JSX } from "solid-js";

const STEPS: Record<string, number> = { ArrowRight: 1, ArrowLeft: -1 };

interface TabsProps<T> {
  label: string;
  options: readonly T[];
  value: T;
  onChange(value: T): void;
}

/** Each option is also its tab's text. */
export function Tabs<T extends string>(props: TabsProps<T>): JSX.Element {
  function move(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step) return;
    const tabs = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
    const next = tabs.at((tabs.indexOf(event.target as HTMLButtonElement) + step) % tabs.length);
    next?.focus();
    next?.click();
  }

  return (
    <div role="tablist" aria-label={props.label} onKeyDown={move} class="flex shrink-0 rounded-lg bg-hover p-0.5">
      <For each={props.options}>
        {(option) => (
          <button
            type="button"
            role="tab"
            aria-selected={option === props.value}
            tabindex={option === props.value ? 0 : -1}
            onClick={() => props.onChange(option)}
            class="h-6 rounded-md px-1.5 sm:px-3 font-medium text-muted hover:text-ink aria-selected:bg-page aria-selected:text-ink aria-selected:shadow-[0_0_0_1px_var(--color-edge)]"
          >
            {option}
          </button>
        )}
      </For>
    </div>
  );
}
