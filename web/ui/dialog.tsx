import { createUniqueId, type JSX, onCleanup, onMount, Show } from "solid-js";
import { Button } from "./button.tsx";

interface DialogProps {
  title: string;
  children: JSX.Element;
  /** Without one, the dialog only informs. */
  action?: { name: string; danger?: boolean; staysOpen?: boolean; busy?: boolean; run(form: FormData): void };
  wide?: boolean;
  dismissal?: string;
  onInput?(): void;
  onClose(): void;
}

/** Open for as long as it is drawn. */
export function Dialog(props: DialogProps): JSX.Element {
  const titleId = createUniqueId();
  let dialog!: HTMLDialogElement;
  onMount(() => dialog.showModal());
  // Closing, unlike removal, gives the focus back to where it was.
  onCleanup(() => dialog.close());

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    props.action?.run(new FormData(event.target as HTMLFormElement));
    if (!props.action?.staysOpen) props.onClose();
  }

  return (
    <dialog
      ref={dialog}
      aria-labelledby={titleId}
      onCancel={() => props.onClose()}
      class={`m-auto max-w-[calc(100vw-2rem)] rounded-xl border border-edge bg-raised p-5 text-ink shadow-2xl backdrop:bg-[#0006] ${props.wide ? "w-2xl" : "w-104"}`}
    >
      <form onSubmit={submit} onInput={() => props.onInput?.()} class="flex flex-col gap-3">
        <h2 id={titleId} class="wrapped font-semibold text-base">
          {props.title}
        </h2>
        {props.children}
        <div class="sticky -bottom-5 -mb-5 flex justify-end gap-2 bg-raised pt-2 pb-5">
          <Button onClick={() => props.onClose()}>
            {props.dismissal ?? (props.action && !props.action.staysOpen ? "Cancel" : "Close")}
          </Button>
          <Show when={props.action}>
            {(action) => (
              <Button type="submit" disabled={action().busy} look={action().danger ? "danger" : "primary"}>
                {action().name}
              </Button>
            )}
          </Show>
        </div>
      </form>
    </dialog>
  );
}
