import { createSignal, type JSX } from "solid-js";
import { endpointClient } from "../../core/client/client.ts";
import { HERE } from "../account/session.tsx";
import { Button } from "../ui/button.tsx";
import { explain } from "../ui/failure.tsx";
import { useRemembered } from "./remembered.tsx";

export function KeyField(): JSX.Element {
  return (
    <input
      name="key"
      type="password"
      aria-label="Key"
      placeholder="Key"
      autocomplete="off"
      required
      class="field code"
    />
  );
}

/** Keeps the key from a form with a `KeyField`, once the server has accepted it. */
export function useUnlock(): (slug: string, form: FormData) => Promise<void> {
  const remembered = useRemembered();
  return async (slug, form) => {
    const key = String(form.get("key")).trim();
    if (!/^[!-~]+$/.test(key)) throw new Error("A key has no spaces or accents.");
    // Reading proves nothing where the link is enough to read; an empty change needs the key.
    await endpointClient({ ...HERE, key }, slug).update({});
    remembered.remember({ slug, key });
  };
}

export function KeyForm(props: { slug: string }): JSX.Element {
  const unlock = useUnlock();
  const [problem, setProblem] = createSignal<string>();

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const form = new FormData(event.target as HTMLFormElement);
    unlock(props.slug, form).catch((error) => setProblem(explain("unlock it", error)));
  }

  return (
    <form onSubmit={submit} class="grid w-80 max-w-full grid-cols-[1fr_auto] gap-2">
      <KeyField />
      <Button type="submit" look="primary" class="h-8">
        Unlock
      </Button>
      <p role="alert" class="col-span-2 text-red">
        {problem()}
      </p>
    </form>
  );
}
