import type { JSX } from "solid-js";
import { Button } from "./button.tsx";
import { copy } from "./copy.ts";
import { Dialog } from "./dialog.tsx";

export function ShownOnce(props: {
  title: string;
  secret: string;
  noun?: string;
  onClose(): void;
  children?: JSX.Element;
}): JSX.Element {
  return (
    <Dialog title={props.title} onClose={props.onClose}>
      <p class="text-muted">{props.children} It is shown only this once.</p>
      <code class="code wrapped select-all rounded-md border bg-pane px-2.5 py-1.5">{props.secret}</code>
      <Button icon="copy" onClick={() => copy(props.secret)}>
        Copy the {props.noun ?? "secret"}
      </Button>
    </Dialog>
  );
}
