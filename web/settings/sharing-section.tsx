import { createSignal, For, type JSX, Show } from "solid-js";
import { sharingClient } from "../../core/client/sharing-client.ts";
import { teamClient } from "../../core/client/team-client.ts";
import { HERE, useSession } from "../account/session.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useRemembered } from "../endpoints/remembered.tsx";
import { Button } from "../ui/button.tsx";
import { ConfirmButton } from "../ui/confirm-button.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { day } from "../ui/format.ts";
import { createLoad } from "../ui/load.tsx";
import { ShownOnce } from "../ui/shown-once.tsx";
import { attempt, toast } from "../ui/toasts.tsx";
import { SectionFrame } from "./section.tsx";

/** Each of these takes effect at once, so there is nothing to save. */
export function SharingSection(): JSX.Element {
  const { isHolder } = useEndpoint();
  return (
    <SectionFrame title="Sharing" about="Who else can reach this endpoint.">
      <Team />
      <Links />
      <Show when={isHolder()}>
        <Key />
      </Show>
    </SectionFrame>
  );
}

function useSharing(): ReturnType<typeof sharingClient> {
  const { endpoint, key } = useEndpoint();
  return sharingClient({ ...HERE, key }, endpoint().slug);
}

function Team(): JSX.Element {
  const { endpoint, refresh } = useEndpoint();
  const [{ account }, sharing] = [useSession(), useSharing()];
  const isMine = () => account()?.id === endpoint().account_id;
  const teams = createLoad(isMine, async (mine) => (mine ? teamClient(HERE).teams() : []));
  const options = () => Object.fromEntries((teams.value() ?? []).map(({ id, name }) => [id, name]));
  const share = (id: string) =>
    attempt("share it", () =>
      sharing
        .setTeam(id || null)
        .then(refresh)
        .then(() => toast("Saved")),
    );
  return (
    <Show when={isMine()}>
      <SelectField
        label="Team"
        hint="Its members can do all but delete the endpoint and replace its key."
        options={{ "": "None", ...options() }}
        value={endpoint().team_id ?? ""}
        onValue={share}
      />
    </Show>
  );
}

function Links(): JSX.Element {
  const sharing = useSharing();
  const links = createLoad(() => null, sharing.links);
  const [name, setName] = createSignal<string>();
  const [url, setUrl] = createSignal<string>();
  const add = () => sharing.addLink(name()?.trim() || null).then((link) => [setUrl(link.url), links.retry()]);
  return (
    <div class="flex flex-col items-start gap-2">
      <h4 class="font-medium">Read-only links</h4>
      <For each={links.value()}>
        {({ id, name, created_at }) => (
          <div class="flex w-full items-center gap-3">
            <span class="truncate">{name ?? "Unnamed"}</span>{" "}
            <span class="flex-1 whitespace-nowrap text-muted">{day(created_at)}</span>
            <ConfirmButton
              name="Revoke"
              subject={name ?? "the link"}
              run={() => sharing.revokeLink(id).then(links.retry)}
            >
              Whoever has it can no longer see the requests.
            </ConfirmButton>
          </div>
        )}
      </For>
      <Button icon="plus" onClick={() => setName("")}>
        New link
      </Button>
      <Show when={name() !== undefined}>
        <FormDialog title="New read-only link" action="Create it" submit={add} onClose={() => setName()}>
          <TextField
            label="Who is it for?"
            maxlength="100"
            placeholder="Optional"
            value={name() ?? ""}
            onValue={setName}
          />
        </FormDialog>
      </Show>
      <Show when={name() === undefined && url()}>
        {(text) => (
          <ShownOnce title="Share this link" noun="link" secret={text()} onClose={() => setUrl()}>
            It shows every request, headers included, and changes nothing.
          </ShownOnce>
        )}
      </Show>
    </div>
  );
}

function Key(): JSX.Element {
  const { endpoint } = useEndpoint();
  const [sharing, remembered] = [useSharing(), useRemembered()];
  const [made, setMade] = createSignal<string>();

  async function replace(): Promise<void> {
    const { slug, account_id } = endpoint();
    const { key } = await sharing.rotateKey();
    if (account_id && !remembered.find(slug)?.key) return void setMade(key);
    remembered.remember({ slug, key });
    toast("Replaced. The key menu copies the new one.");
  }

  return (
    <div class="flex flex-col items-start gap-2">
      <h4 class="font-medium">Key</h4>
      <ConfirmButton name="Replace" subject="the key" run={replace}>
        The old one stops working at once, also in other browsers and on the command line.
      </ConfirmButton>
      <Show when={made()}>
        {(key) => <ShownOnce title="The new key" noun="key" secret={key()} onClose={() => setMade()} />}
      </Show>
    </div>
  );
}
