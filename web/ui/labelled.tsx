import { createUniqueId, type JSX, Show } from "solid-js";

interface LabelledProps {
  label: string;
  hint?: JSX.Element;
  class?: string;
  /** Is given the attributes that tie the control to its label and its hint. */
  children(attributes: { id: string; "aria-describedby": string | undefined }): JSX.Element;
}

export function Labelled(props: LabelledProps): JSX.Element {
  const [id, hintId] = [createUniqueId(), createUniqueId()];
  return (
    <div class={`flex min-w-0 flex-col gap-1 ${props.class ?? ""}`}>
      <label for={id} class="font-medium">
        {props.label}
      </label>
      {props.children({ id, "aria-describedby": "hint" in props ? hintId : undefined })}
      <Show when={props.hint}>
        {(hint) => (
          <p id={hintId} class="text-muted text-xs/5">
            {hint()}
          </p>
        )}
      </Show>
    </div>
  );
}
