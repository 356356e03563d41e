import type { JSX } from "solid-js";
import { Dialog } from "./dialog.tsx";
import { createSubmission, Problem } from "./submission.tsx";

interface FormDialogProps {
  title: string;
  /** The button's words, which also complete "Could not …". */
  action: string;
  danger?: boolean;
  wide?: boolean;
  submit(): Promise<unknown>;
  onClose(): void;
  children: JSX.Element;
}

/** Closes once the server has agreed. */
export function FormDialog(props: FormDialogProps): JSX.Element {
  const { onClose } = props;
  const submission = createSubmission(props.action.toLowerCase(), () => props.submit().then(() => onClose()));
  return (
    <Dialog
      title={props.title}
      wide={props.wide}
      dismissal="Cancel"
      action={{
        name: props.action,
        danger: props.danger,
        staysOpen: true,
        busy: submission.busy(),
        run: submission.run,
      }}
      onInput={submission.forget}
      onClose={onClose}
    >
      {props.children}
      <Problem of={submission} />
    </Dialog>
  );
}
