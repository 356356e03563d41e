import type { JSX } from "solid-js";
import { Button } from "../ui/button.tsx";
import { createSubmission, Problem } from "../ui/submission.tsx";

interface CardProps {
  title: string;
  about?: JSX.Element;
  /** The button's words, which also complete "Could not …". */
  action: string;
  submit(): Promise<unknown>;
  children?: JSX.Element;
  /** Other ways on. */
  foot?: JSX.Element;
}

/** A short form that has the page to itself. */
export function Card(props: CardProps): JSX.Element {
  const submission = createSubmission(props.action.toLowerCase(), () => props.submit());
  return (
    <form
      aria-label={props.title}
      onSubmit={(event) => [event.preventDefault(), submission.run()]}
      class="m-auto flex w-full max-w-sm flex-col gap-4 px-4 pt-8 pb-24"
    >
      <div>
        <h2 class="wrapped font-semibold text-xl tracking-tight">{props.title}</h2>
        <p class="wrapped mt-1 text-muted empty:hidden">{props.about}</p>
      </div>
      {props.children}
      <Button type="submit" look="primary" class="mt-1 h-8" disabled={submission.busy()}>
        {props.action}
      </Button>
      <Problem of={submission} />
      <div class="flex flex-wrap justify-between gap-2 text-muted *:hover:text-ink">{props.foot}</div>
    </form>
  );
}
