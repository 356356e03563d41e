import { createSignal, type JSX, Show } from "solid-js";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { ReplayDialog } from "./replay-dialog.tsx";

/** The dialog keeps the request that it was opened for, while the panel goes on following. */
export function ReplayButton(props: { request: CapturedRequest }): JSX.Element {
  const { key } = useEndpoint();
  const [opened, setOpened] = createSignal<CapturedRequest>();
  return (
    <>
      <Button
        disabled={!key}
        title={key ? undefined : "Replay needs the endpoint's key"}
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
