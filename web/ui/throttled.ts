import { type Accessor, createEffect, createSignal, onCleanup, untrack } from "solid-js";

/** Follows `source` at once, and then no more often than every `intervalMs`. It always ends on the last value. */
export function createThrottled<T>(source: Accessor<T>, intervalMs: number): Accessor<T> {
  const [value, setValue] = createSignal(untrack(source));
  const [resting, setResting] = createSignal(false);
  let timer: ReturnType<typeof setTimeout> | undefined;
  onCleanup(() => clearTimeout(timer));
  createEffect(() => {
    if (resting() || source() === untrack(value)) return;
    setValue(source);
    setResting(true);
    timer = setTimeout(setResting, intervalMs, false);
  });
  return value;
}
