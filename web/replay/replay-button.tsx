import { createSignal, type JSX, lazy, Show } from "solid-js";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";

const ReplayDialog = lazy(() => import("./replay-dialog.tsx"));

/** The dialog keeps the request that it was opened for, while the panel goes on following. */
export function ReplayButton(props: { request: CapturedRequest }): JSX.Element {
  const { endpoint, isOwner } = useEndpoint();
  function obstacle(): string | undefined {
    if (!isOwner()) return "Replay needs the endpoint's key";
    if (endpoint().storage === "browser") return "The server does not hold this request";
    return endpoint().can_send ? undefined : "On this server, replay needs an account";
  }
  const [opened, setOpened] = createSignal<CapturedRequest>();
  return (
    <>
      <Button
        disabled={obstacle() !== undefined}
        title={obstacle()}
        class="max-md:ml-auto"
        onClick={() => setOpened(props.request)}
      >
        Replay
      </Button>
      <Show when={opened()} keyed>
        {(request) => <ReplayDialog request={request} onClose={() => setOpened()} />}
      </Show>
    </>
  );
}
