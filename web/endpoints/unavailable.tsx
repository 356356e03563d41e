import { useNavigate } from "@solidjs/router";
import { createSignal, type JSX, Match, Show, Switch } from "solid-js";
import { ApiError } from "../../core/client/api-error.ts";
import { Button } from "../ui/button.tsx";
import { explain, Failure } from "../ui/failure.tsx";
import { Notice } from "../ui/notice.tsx";
import { KeyField, useUnlock } from "./key-entry.tsx";
import { NewEndpointButton } from "./new-endpoint.tsx";
import { useRemembered } from "./remembered.tsx";

/** Says why an endpoint cannot be opened, and offers the way on. */
export function Unavailable(props: { slug: string; error: unknown; retry(): void }): JSX.Element {
  const navigate = useNavigate();
  const remembered = useRemembered();
  const refusal = () => (props.error instanceof ApiError ? props.error : undefined);

  function forget(): void {
    remembered.forget(props.slug);
    navigate("/", { replace: true });
  }

  const waysOn = () => (
    <>
      <NewEndpointButton look="primary">Create a new endpoint</NewEndpointButton>
      <Show when={remembered.find(props.slug)}>
        <Button onClick={forget}>Forget this one</Button>
      </Show>
    </>
  );

  return (
    <Switch fallback={<Failure doing="open the endpoint" error={props.error} retry={props.retry} />}>
      <Match when={refusal()?.status === 404}>
        <Notice title="There is no such endpoint" actions={waysOn()}>
          It was deleted, or the address is mistyped.
        </Notice>
      </Match>
      <Match when={refusal()?.status === 410}>
        <Notice title="This endpoint has expired" actions={waysOn()}>
          Its URL no longer accepts requests.
        </Notice>
      </Match>
      <Match when={refusal()?.code.startsWith("key_")}>
        <Notice title="This endpoint is locked" actions={<KeyForm slug={props.slug} />}>
          Enter its key to see its requests. The browser that created it can copy the key from the key menu.
        </Notice>
      </Match>
    </Switch>
  );
}

function KeyForm(props: { slug: string }): JSX.Element {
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
