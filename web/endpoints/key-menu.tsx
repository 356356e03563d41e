import { createSignal, type JSX, Show } from "solid-js";
import { shellWord } from "../../core/snippets/shell-word.ts";
import { copy } from "../ui/copy.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Menu, MenuItem } from "../ui/menu.tsx";
import { attempt } from "../ui/toasts.tsx";
import { KeyField, useUnlock } from "./key-entry.tsx";
import type { OpenEndpoint } from "./open-endpoint.ts";
import { useRemembered } from "./remembered.tsx";

export function KeyMenu(props: { open: OpenEndpoint }): JSX.Element {
  const unlock = useUnlock();
  const remembered = useRemembered();
  const key = () => (props.open.isOwner() ? remembered.find(props.open.endpoint().slug)?.key : undefined);
  const [asking, setAsking] = createSignal(false);

  function forwardCommand(): string {
    const option = props.open.key ? ` --key ${shellWord(props.open.key)}` : "";
    return `hookdiff forward ${shellWord(props.open.endpoint().url)}${option} --to http://localhost:3000`;
  }

  return (
    <>
      <Menu label="Key" button={{ look: "quiet", icon: "key", label: "Key and forward command" }}>
        <Show when={key()} fallback={<MenuItem onSelect={() => setAsking(true)}>Enter the key…</MenuItem>}>
          <MenuItem onSelect={() => copy(key() as string)}>Copy the key</MenuItem>
        </Show>
        <MenuItem onSelect={() => copy(forwardCommand())}>Copy the forward command</MenuItem>
      </Menu>
      <Show when={asking()}>
        <Dialog
          title="Enter the key"
          action={{
            name: "Keep the key",
            run: (form) => attempt("use that key", () => unlock(props.open.endpoint().slug, form)),
          }}
          onClose={() => setAsking(false)}
        >
          <p class="text-muted">
            With its key, this browser can change the endpoint's settings, replay its requests and delete it.
          </p>
          <KeyField />
        </Dialog>
      </Show>
    </>
  );
}
