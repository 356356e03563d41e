import { createSignal, For, type JSX, Show } from "solid-js";
import { teamClient } from "../../core/client/team-client.ts";
import { Button } from "../ui/button.tsx";
import { dateTime, day } from "../ui/format.ts";
import { createLoad } from "../ui/load.tsx";
import { ShownOnce } from "../ui/shown-once.tsx";
import { attempt } from "../ui/toasts.tsx";
import { HERE } from "./session.tsx";

/** Those not yet used, to a team or else to the server, and the way to make another. */
export function Invitations(props: { teamId?: string }): JSX.Element {
  const client = teamClient(HERE);
  const load = createLoad(() => null, client.invitations);
  const [url, setUrl] = createSignal<string>();
  const invite = () =>
    attempt("invite someone", () =>
      client.invite({ team_id: props.teamId }).then((made) => [setUrl(made.url), load.retry()]),
    );
  return (
    <div class="flex flex-col items-start gap-2">
      <For each={load.value()?.filter(({ team_id }) => team_id === (props.teamId ?? null))}>
        {({ id, created_at, expires_at }) => (
          <p class="text-muted">
            An invitation of {dateTime(created_at)} is open until {day(expires_at)}.{" "}
            <Button
              look="inline"
              class="underline"
              onClick={() => attempt("revoke it", () => client.revokeInvitation(id).then(load.retry))}
            >
              Revoke
            </Button>
          </p>
        )}
      </For>
      <Button icon="plus" onClick={invite}>
        Invite someone
      </Button>
      <Show when={url()}>
        {(text) => (
          <ShownOnce title="Send them this link" noun="link" secret={text()} onClose={() => setUrl()}>
            It lets in one person, whoever opens it first.
          </ShownOnce>
        )}
      </Show>
    </div>
  );
}
