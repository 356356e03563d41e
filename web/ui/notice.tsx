import { type JSX, Show } from "solid-js";

/** What an area says when it has nothing else to show. */
export function Notice(props: { title: string; children?: JSX.Element; actions?: JSX.Element }): JSX.Element {
  return (
    <div class="m-auto flex w-full max-w-md flex-col items-center gap-1.5 px-6 py-12 text-center">
      <h2 class="font-semibold text-base">{props.title}</h2>
      <p class="wrapped text-muted">{props.children}</p>
      <Show when={props.actions}>
        {(actions) => <div class="mt-3 flex flex-wrap justify-center gap-2">{actions()}</div>}
      </Show>
    </div>
  );
}

export function Waiting(props: { children: JSX.Element }): JSX.Element {
  return (
    <p role="status" class="late m-auto p-6 text-muted">
      {props.children}
    </p>
  );
}

/** A remark above or below content, such as why it is cut short. */
export function Remark(props: { children: JSX.Element }): JSX.Element {
  return <p class="wrapped shrink-0 border-b bg-pane px-4 py-2 text-muted">{props.children}</p>;
}
