import type { JSX } from "solid-js";
import { Button } from "../ui/button.tsx";
import { createSubmission, Problem } from "../ui/submission.tsx";
import { toast } from "../ui/toasts.tsx";

interface SectionProps {
  title: string;
  about: string;
  save(): Promise<unknown>;
  children: JSX.Element;
}

/** A group of settings that is saved as one. What was typed stays if the server refuses it. */
export function Section(props: SectionProps): JSX.Element {
  const submission = createSubmission("save", () => props.save().then(() => toast("Saved")));
  return (
    <form aria-label={props.title} onSubmit={(event) => [event.preventDefault(), submission.run()]}>
      <SectionFrame title={props.title} about={props.about}>
        {props.children}
        <div class="flex items-start gap-3">
          <Button type="submit" look="primary" disabled={submission.busy()}>
            Save
          </Button>
          <Problem of={submission} />
        </div>
      </SectionFrame>
    </form>
  );
}

export function SectionFrame(props: Omit<SectionProps, "save">): JSX.Element {
  return (
    <div class="grid grid-cols-1 gap-x-10 gap-y-4 border-t py-7 md:grid-cols-[14rem_minmax(0,1fr)]">
      <div>
        <h3 class="font-semibold text-base">{props.title}</h3>
        <p class="mt-1 text-muted">{props.about}</p>
      </div>
      <div class="flex flex-col gap-4">{props.children}</div>
    </div>
  );
}
