import { type Accessor, createMemo } from "solid-js";

/** A memo of small plain data that changes only when its content does. */
export function createDataMemo<T>(compute: () => T): Accessor<T> {
  return createMemo(compute, undefined, { equals: (a, b) => JSON.stringify(a) === JSON.stringify(b) });
}
