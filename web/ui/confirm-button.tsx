import { createSignal, type JSX, Show } from "solid-js";
import { Button } from "./button.tsx";
import { FormDialog } from "./form-dialog.tsx";

/** Asks "`name` `subject`?" first. The children say what would follow. */
export function ConfirmButton(props: {
  name: string;
  subject: string;
  run(): Promise<unknown>;
  children: JSX.Element;
}): JSX.Element {
  const [asking, setAsking] = createSignal(false);
  return (
    <>
      <Button aria-label={`${props.name} ${props.subject}`} onClick={() => setAsking(true)}>
        {props.name}
      </Button>
      <Show when={asking()}>
        <FormDialog
          title={`${props.name} ${props.subject}?`}
          action={props.name}
          danger
          submit={props.run}
          onClose={() => setAsking(false)}
        >
          <p class="text-muted">{props.children}</p>
        </FormDialog>
      </Show>
    </>
  );
}
