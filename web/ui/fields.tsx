import { For, type JSX, splitProps } from "solid-js";
import { Labelled } from "./labelled.tsx";

interface FieldProps<T = string> {
  label: string;
  hint?: JSX.Element;
  class?: string;
  value: T;
  onValue(value: T): void;
}

type Native<E> = Omit<E, keyof FieldProps>;
const OWN = ["label", "hint", "class", "value", "onValue"] as const;

export function TextField(props: FieldProps & Native<JSX.InputHTMLAttributes<HTMLInputElement>>): JSX.Element {
  const [own, native] = splitProps(props, OWN);
  return (
    <Labelled {...own}>
      {(ties) => (
        <input
          {...ties}
          autocomplete="off"
          {...native}
          spellcheck={false}
          value={own.value}
          onInput={({ target }) => own.onValue(target.value)}
          class="field code"
        />
      )}
    </Labelled>
  );
}

export function TextArea(props: FieldProps & Native<JSX.TextareaHTMLAttributes<HTMLTextAreaElement>>): JSX.Element {
  const [own, native] = splitProps(props, OWN);
  return (
    <Labelled {...own}>
      {(ties) => (
        <textarea
          {...ties}
          {...native}
          spellcheck={false}
          value={own.value}
          onInput={({ target }) => own.onValue(target.value)}
          class="field code h-auto py-1.5"
        />
      )}
    </Labelled>
  );
}

/** `options` maps each value to what it is called. */
export function SelectField<T extends string>(props: FieldProps<T> & { options: Record<T, string> }): JSX.Element {
  return (
    <Labelled label={props.label} hint={props.hint} class={props.class}>
      {(ties) => (
        <select {...ties} class="field" onChange={({ target }) => props.onValue(target.value as T)}>
          <For each={Object.keys(props.options) as T[]}>
            {(value) => (
              <option value={value} selected={value === props.value}>
                {props.options[value]}
              </option>
            )}
          </For>
        </select>
      )}
    </Labelled>
  );
}
