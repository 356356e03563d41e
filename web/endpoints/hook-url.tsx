import type { JSX } from "solid-js";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";

/** With the path prefix, outside which a hook is refused. */
export function sendingUrl({ url, path_prefix }: Endpoint): string {
  return url + (path_prefix?.replace(/^\/+/, "") ?? "");
}

export function HookUrl(props: { endpoint: Endpoint }): JSX.Element {
  const url = () => sendingUrl(props.endpoint);
  return (
    <div class="flex min-w-0 flex-1 items-center rounded-md border border-edge bg-pane">
      <code class="code flex-1 select-all truncate px-2.5" title={url()}>
        {url()}
      </code>
      <Button icon="copy" label="Copy the hook URL" class="-m-px rounded-l-none" onClick={() => copy(url())}>
        Copy
      </Button>
    </div>
  );
}
