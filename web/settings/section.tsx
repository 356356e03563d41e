import { createSignal, type JSX, Show } from "solid-js";
import { Button } from "../ui/button.tsx";
import { explain } from "../ui/failure.tsx";
import { toast } from "../ui/toasts.tsx";

interface SectionProps {
  title: string;
  about: string;
  save(): Promise<unknown>;
  children: JSX.Element;
}

/** A group of settings that is saved as one. What was typed stays if the server refuses it. */
export function Section(props: SectionProps): JSX.Element {
  const [problem, setProblem] = createSignal<string>();
  const [saving, setSaving] = createSignal(false);

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    setProblem();
    setSaving(true);
    try {
      await props.save();
      toast("Saved");
    } catch (error) {
      setProblem(explain("save", error));
    }
    setSaving(false);
  }

  return (
    <form
      aria-label={props.title}
      onSubmit={submit}
      class="grid grid-cols-1 gap-x-10 gap-y-4 border-t py-7 md:grid-cols-[14rem_minmax(0,1fr)]"
    >
      <div>
        <h3 class="font-semibold text-base">{props.title}</h3>
        <p class="mt-1 text-muted">{props.about}</p>
      </div>
      <div class="flex flex-col gap-4">
        {props.children}
        <div class="flex items-start gap-3">
          <Button type="submit" look="primary" disabled={saving()}>
            Save
          </Button>
          <Show when={problem()}>
            <p role="alert" class="wrapped py-1 text-red">
              {problem()}
            </p>
          </Show>
        </div>
      </div>
    </form>
  );
}

/** An empty field stands for the default. */
export function numberOrDefault(text: string): number | undefined {
  return text === "" ? undefined : Number(text);
}
