import type { JSX } from "solid-js";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";

export function HookUrl(props: { url: string }): JSX.Element {
  return (
    <div class="flex min-w-0 flex-1 items-center rounded-md border border-edge bg-pane">
      <code class="code flex-1 select-all truncate px-2.5" title={props.url}>
        {props.url}
      </code>
      <Button icon="copy" label="Copy the hook URL" class="-m-px rounded-l-none" onClick={() => copy(props.url)}>
        Copy
      </Button>
    </div>
  );
}
