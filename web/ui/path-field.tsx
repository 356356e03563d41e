import type { JSX } from "solid-js";
import { parsePattern } from "../../core/path/parse-path.ts";
import { Button } from "./button.tsx";

/** Takes a path or a pattern, and refuses one that cannot be read. It is no form, so that it can stand in a dialog's. */
export function PathField(props: {
  label: string;
  action: string;
  example: string;
  onPath(path: string): void;
}): JSX.Element {
  let input!: HTMLInputElement;

  function submit(): void {
    const path = input.value.trim();
    try {
      parsePattern(path);
    } catch (error) {
      input.setCustomValidity((error as Error).message);
    }
    if (!input.reportValidity() || path === "") return;
    input.value = "";
    props.onPath(path);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter") return;
    event.preventDefault();
    submit();
  }

  return (
    <div class="flex min-w-0 gap-1.5">
      <input
        ref={input}
        aria-label={props.label}
        placeholder={props.example}
        spellcheck={false}
        autocomplete="off"
        autocapitalize="off"
        onInput={() => input.setCustomValidity("")}
        onKeyDown={onKeyDown}
        class="field code h-7 flex-1"
      />
      <Button onClick={submit}>{props.action}</Button>
    </div>
  );
}
