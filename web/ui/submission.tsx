import { type Accessor, createSignal, type JSX, Show } from "solid-js";
import { explain } from "./failure.tsx";

interface Submission {
  busy: Accessor<boolean>;
  problem: Accessor<string | undefined>;
  run(): Promise<void>;
  /** For when the input that was refused has been changed. */
  forget(): void;
}

/** For a form that keeps what was typed if the server refuses it. `doing` completes "Could not …". */
export function createSubmission(doing: string, work: () => unknown): Submission {
  const [problem, setProblem] = createSignal<string>();
  const [busy, setBusy] = createSignal(false);
  async function run(): Promise<void> {
    setProblem();
    setBusy(true);
    try {
      await work();
    } catch (error) {
      setProblem(explain(doing, error));
    }
    setBusy(false);
  }
  return { busy, problem, run, forget: () => void setProblem() };
}

export function Problem(props: { of: Submission }): JSX.Element {
  return (
    <Show when={props.of.problem()}>
      <p
        ref={(line) => queueMicrotask(() => line.scrollIntoView({ block: "nearest" }))}
        role="alert"
        class="wrapped scroll-mb-20 py-1 text-red"
      >
        {props.of.problem()}
      </p>
    </Show>
  );
}
