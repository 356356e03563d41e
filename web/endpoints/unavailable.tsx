import { useNavigate } from "@solidjs/router";
import { type JSX, Match, Show, Switch } from "solid-js";
import { ApiError } from "../../core/client/api-error.ts";
import { SignInLink } from "../account/account-menu.tsx";
import { Button } from "../ui/button.tsx";
import { Failure } from "../ui/failure.tsx";
import { Notice } from "../ui/notice.tsx";
import { KeyForm } from "./key-entry.tsx";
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
      <Match when={refusal()?.status === 401 || refusal()?.code === "forbidden"}>
        <Notice
          title="This endpoint is locked"
          actions={
            <>
              <KeyForm slug={props.slug} />
              <SignInLink />
            </>
          }
        >
          <Show when={remembered.find(props.slug)}>This browser's access to it has ended. </Show>
          Enter its key, or ask its owner for a link or a place in its team. The key menu has the key, in the browser
          that created the endpoint.
        </Notice>
      </Match>
    </Switch>
  );
}
