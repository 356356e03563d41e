import type { JSX } from "solid-js";

export function Check(props: {
  checked: boolean;
  onChange(checked: boolean): void;
  children: JSX.Element;
}): JSX.Element {
  return (
    <label class="flex h-7 min-w-0 cursor-pointer items-center gap-1.5">
      <input
        type="checkbox"
        class="shrink-0 accent-ink outline-offset-2"
        checked={props.checked}
        onChange={({ target }) => props.onChange(target.checked)}
      />
      <span class="truncate">{props.children}</span>
    </label>
  );
}
