import { type JSX, Show } from "solid-js";
import { clip } from "../../core/view/marks.ts";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";
import { PlainText } from "../ui/plain-text.tsx";
import { Secret } from "../ui/secret.tsx";

const MAX_SHOWN_LENGTH = 4000;

/** A name and its value, as in a header, a query or a form. */
export function FieldRow(props: { name: string; value: string; masked?: boolean }): JSX.Element {
  const value = () => <PlainText text={clip(props.value, MAX_SHOWN_LENGTH)} />;
  return (
    <div class="code group grid grid-cols-[min(35%,17rem)_1fr_auto] gap-x-3 py-0.5 pr-3 pl-4 hover:bg-pane md:pl-8">
      <span class="wrapped text-muted">
        <PlainText text={clip(props.name, MAX_SHOWN_LENGTH)} />
      </span>{" "}
      <span class="wrapped">
        <Show when={props.masked} fallback={value()}>
          <Secret name={props.name}>{value()}</Secret>
        </Show>
      </span>
      <Button
        look="inline"
        icon="copy"
        class="on-hover"
        label={`Copy ${clip(props.name, 80)}`}
        onClick={() => copy(props.value)}
      />
    </div>
  );
}
