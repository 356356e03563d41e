import { createEffect, createSignal, type JSX, on, Show } from "solid-js";
import { Button } from "../ui/button.tsx";
import { Failure } from "../ui/failure.tsx";
import { counted } from "../ui/format.ts";
import { listen } from "../ui/listen.ts";
import { Shortcuts } from "../ui/shortcuts.tsx";
import { type Scroller, VirtualRows } from "../ui/virtual-rows.tsx";
import { createHeld } from "./held.ts";
import { useInbox } from "./inbox.ts";
import { ListHeader } from "./list-header.tsx";
import { ENTRY_HEIGHT_PX, RequestEntry } from "./request-entry.tsx";
import { RetentionNote } from "./retention-note.tsx";
import { SearchBox } from "./search-box.tsx";

const LOAD_AHEAD_ROWS = 30;

export function RequestList(): JSX.Element {
  const { feed, listed, search, selection } = useInbox();
  const held = createHeld(() => listed().items());
  const items = held.rows;
  let searchInput: HTMLInputElement | undefined;
  const [scrolledAway, setScrolledAway] = createSignal(false);
  const [lastDrawn, setLastDrawn] = createSignal(0);
  const newestIsHidden = () =>
    items().length > 0 && (scrolledAway() || feed.keptOut() > 0 || selection.seq() !== listed().items()[0]?.seq);
  const unseen = () => selection.unseen() + feed.keptOut();
  let scroller!: Scroller;

  function watch(given: Scroller): void {
    scroller = given;
    listen(scroller.element, "pointermove", held.onPointerMove);
    for (const type of ["pointerleave", "click"]) listen(scroller.element, type, held.release);
    listen(scroller.element, "scroll", () => setScrolledAway(scroller.element.scrollTop >= ENTRY_HEIGHT_PX));
  }

  function jumpToLatest(): void {
    selection.unpin();
    scroller.element.scrollTop = 0;
  }

  createEffect(() => {
    if (!listed().error() && lastDrawn() + LOAD_AHEAD_ROWS >= items().length) void listed().loadOlder();
  });

  createEffect(on(() => scrolledAway() || selection.isPinned(), feed.hold));

  createEffect(on(listed, () => scroller.element.scrollTo(0, 0)));

  // Arrivals do not move the rows that someone has scrolled to.
  createEffect(
    on(items, (items, before) => {
      const top = before?.[0]?.seq;
      if (top === undefined || scroller.element.scrollTop === 0) return;
      scroller.element.scrollTop +=
        Math.max(
          0,
          items.findIndex(({ seq }) => seq <= top),
        ) * ENTRY_HEIGHT_PX;
    }),
  );

  createEffect(
    on(selection.seq, (seq) => {
      const index = items().findIndex((item) => item.seq === seq);
      if (selection.isPinned() && index >= 0) scroller.scrollTo(index);
    }),
  );

  return (
    <nav
      aria-label="Requests"
      class="flex shrink-0 flex-col bg-pane max-md:max-h-[40dvh] max-md:border-b md:w-72 md:border-r xl:w-84"
    >
      <ListHeader />
      <Show when={feed.items().length > 0 || search.text()}>
        <SearchBox ref={(input) => (searchInput = input)} />
      </Show>
      <div class="relative flex min-h-0 flex-1 flex-col">
        <VirtualRows
          label="Request list"
          rows={items()}
          rowHeight={ENTRY_HEIGHT_PX}
          class="flex-auto"
          scroller={watch}
          onRange={(_, last) => setLastDrawn(last)}
        >
          {(request) => <RequestEntry request={request} />}
        </VirtualRows>
        <Show when={newestIsHidden()}>
          <div class="flex shrink-0 justify-center border-t p-2">
            <Button look={unseen() > 0 ? "primary" : "plain"} icon="up" class="w-full" onClick={jumpToLatest}>
              {unseen() > 0 && `${counted(unseen(), "new request")} · `}
              Jump to latest
            </Button>
          </div>
        </Show>
      </div>
      <Show when={listed().error()}>
        {(error) => (
          <Failure
            doing={search.results() ? "search" : "update the list"}
            error={error()}
            retry={() => listed().refresh()}
          />
        )}
      </Show>
      <RetentionNote />
      <Shortcuts
        list={[
          { key: "j", does: "Select the next older request", run: () => selection.step(1) },
          { key: "k", does: "Select the next newer request", run: () => selection.step(-1) },
          { key: "/", does: "Search", run: () => [searchInput?.focus(), searchInput?.select()] },
          { key: "l", does: "Jump to the latest request", run: jumpToLatest },
          {
            key: "d",
            does: "Switch between Diff and Detail",
            run: () => selection.setView(selection.view() === "Detail" ? "Diff" : "Detail"),
          },
        ]}
      />
    </nav>
  );
}
