import { type Accessor, createMemo, createSignal, onCleanup } from "solid-js";

/** A pointer that is only resting there must not keep the list from being live. */
const HOLD_MS = 3000;

interface Held<T> {
  rows: Accessor<T[]>;
  onPointerMove(event: PointerEvent): void;
  release(): void;
}

/** Keeps arrivals out while the pointer aims at a delete button, where another request's would slide under it. */
export function createHeld<T extends { seq: number }>(items: Accessor<T[]>): Held<T> {
  const [top, setTop] = createSignal<number>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const release = () => void setTop();
  onCleanup(() => clearTimeout(timer));

  return {
    rows: createMemo(() => {
      const newest = top();
      return newest === undefined ? items() : items().filter(({ seq }) => seq <= newest);
    }),
    onPointerMove({ target }) {
      clearTimeout(timer);
      if (!(target as Element).closest("[data-deletes]")) return release();
      setTop(top() ?? items()[0]?.seq);
      timer = setTimeout(release, HOLD_MS);
    },
    release,
  };
}
