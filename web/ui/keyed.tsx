import { type Accessor, createMemo, For, type JSX } from "solid-js";

/** A list that is read afresh. Each row stays, with its focus and state, for as long as its id does. */
export function Keyed<T extends { id: string }>(props: {
  each: T[];
  children(item: Accessor<T>): JSX.Element;
}): JSX.Element {
  const byId = createMemo(() => new Map(props.each.map((item) => [item.id, item])));
  return (
    <For each={[...byId().keys()]}>{(id) => props.children(createMemo((last) => (byId().get(id) ?? last) as T))}</For>
  );
}
