import { createSignal, type JSX, Show } from "solid-js";
import { isCredential, MASK } from "../../core/view/envelope.ts";
import { Button } from "./button.tsx";

/** Keeps the value of a credential out of the page until it is asked for. Any other value just shows. */
export function Secret(props: { name: string; children: JSX.Element }): JSX.Element {
  const [revealed, setRevealed] = createSignal(false);
  const verb = () => (revealed() ? "Mask" : "Reveal");
  return (
    <Show when={isCredential(props.name)} fallback={props.children}>
      <Show when={revealed()} fallback={<span class="text-muted">{MASK}</span>}>
        {props.children}
      </Show>
      <Button look="inline" class="ml-1" label={`${verb()} ${props.name}`} onClick={() => setRevealed(!revealed())}>
        {verb()}
      </Button>
    </Show>
  );
}
