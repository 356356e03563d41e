import { createEffect, type JSX, onCleanup, onMount, Show } from "solid-js";
import { counted, figure } from "../ui/format.ts";
import { Icon } from "../ui/icon.tsx";
import { useInbox } from "./inbox.ts";

const PAUSE_MS = 250;

export function SearchBox(props: { ref(input: HTMLInputElement): void }): JSX.Element {
  const { search } = useInbox();
  let input!: HTMLInputElement;
  let timer: ReturnType<typeof setTimeout> | undefined;
  onMount(() => props.ref(input));
  onCleanup(() => clearTimeout(timer));
  createEffect(() => {
    input.value = search.text();
  });

  function searchAfter(delayMs: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => search.setText(input.value), delayMs);
  }

  /** Both keys give the keyboard back to the list. */
  function onKeyDown({ key }: KeyboardEvent): void {
    if (key !== "Enter" && key !== "Escape") return;
    if (key === "Escape") input.value = "";
    searchAfter(0);
    input.blur();
  }

  return (
    <search class="shrink-0 border-b p-2">
      <div class="relative">
        <Icon name="search" class="absolute top-2 left-2 text-muted" />
        <input
          ref={input}
          type="search"
          aria-label="Search the requests"
          placeholder='Search, or {"type": "order.*"}'
          spellcheck={false}
          autocapitalize="off"
          onInput={() => searchAfter(PAUSE_MS)}
          onKeyDown={onKeyDown}
          class="field h-7.5 w-full pl-7"
        />
      </div>
      <Show when={!search.results()?.error() && search.results()}>
        {(results) => (
          <p role="status" class="px-1 pt-1.5 text-muted">
            {figure(results().items().length)} {results().items().length === 1 ? "match" : "matches"}
            {results().hasMore() && " so far"}
            {results().inPart() > 0 && `. Searched only in part: ${counted(results().inPart(), "large request")}.`}
          </p>
        )}
      </Show>
    </search>
  );
}
