import { type JSX, Show } from "solid-js";
import { sharingClient } from "../../core/client/sharing-client.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { Hint } from "../ui/hint.tsx";
import { attempt, toast } from "../ui/toasts.tsx";
import { HERE, useSession } from "./session.tsx";

export function ClaimHint(): JSX.Element {
  const { endpoint, key, isOwner, refresh } = useEndpoint();
  const session = useSession();

  async function claim(): Promise<void> {
    await sharingClient(HERE, endpoint().slug).claim(key as string);
    await Promise.all([refresh(), session.refresh()]);
    toast("Added to your account");
  }

  return (
    <Show when={session.account() && isOwner() && endpoint().account_id === null}>
      <Hint>
        <p>This endpoint belongs to no account.</p>
        <Button onClick={() => attempt("claim it", claim)}>Add it to mine</Button>
      </Hint>
    </Show>
  );
}
