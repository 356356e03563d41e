import { createSignal, type JSX, Show } from "solid-js";
import { tokenClient } from "../../core/client/token-client.ts";
import type { NewToken, Scope, Token } from "../../core/wire/token.ts";
import { Button } from "../ui/button.tsx";
import { ConfirmButton } from "../ui/confirm-button.tsx";
import { createDraft } from "../ui/draft.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { day } from "../ui/format.ts";
import { createLoad, Loaded } from "../ui/load.tsx";
import { Part } from "../ui/page.tsx";
import { Row, Rows } from "../ui/rows.tsx";
import { ShownOnce } from "../ui/shown-once.tsx";
import { SCOPES } from "./scopes.ts";
import { HERE, useSession } from "./session.tsx";

function describe({ scope, endpoint, last_used_at, expires_at }: Token): string {
  const use = last_used_at ? `last used ${day(last_used_at)}` : "never used";
  return `${SCOPES[scope]} ${endpoint ?? "every endpoint"} · ${use}${expires_at ? ` · valid until ${day(expires_at)}` : ""}`;
}

export function Tokens(): JSX.Element {
  const client = tokenClient(HERE);
  const load = createLoad(() => null, client.tokens);
  const [adding, setAdding] = createSignal(false);
  const [secret, setSecret] = createSignal<string>();
  const add = (settings: NewToken) => client.addToken(settings).then(({ token }) => [setSecret(token), load.retry()]);
  return (
    <Part
      name="Tokens"
      about="For scripts and the command line. hookdiff login makes one for you."
      actions={
        <Button look="primary" icon="plus" onClick={() => setAdding(true)}>
          New token
        </Button>
      }
    >
      <Loaded load={load} doing="load the tokens">
        {(all) => (
          <Rows each={all()} empty="No tokens yet.">
            {(token) => (
              <Row
                title={<span class="truncate">{token().name}</span>}
                actions={
                  <ConfirmButton
                    name="Revoke"
                    subject={token().name}
                    run={() => client.revokeToken(token().id).then(load.retry)}
                  >
                    Whatever uses it stops working at once.
                  </ConfirmButton>
                }
              >
                <p class="text-muted">{describe(token())}</p>
              </Row>
            )}
          </Rows>
        )}
      </Loaded>
      <Show when={adding()}>
        <TokenDialog add={add} onClose={() => setAdding(false)} />
      </Show>
      <Show when={!adding() && secret()}>
        {(text) => (
          <ShownOnce title="Your new token" noun="token" secret={text()} onClose={() => setSecret()}>
            Send it as a bearer token, or set HOOKDIFF_KEY to it.
          </ShownOnce>
        )}
      </Show>
    </Part>
  );
}

function TokenDialog(props: { add(settings: NewToken): Promise<unknown>; onClose(): void }): JSX.Element {
  const { standing } = useSession();
  const { draft, bind } = createDraft({ name: "", scope: "read" as Scope, endpoint: "", days: "90" });
  const endpoints = () =>
    Object.fromEntries((standing()?.endpoints ?? []).map(({ slug, name }) => [slug, name ?? slug]));
  const add = () =>
    props.add({
      name: draft.name,
      scope: draft.scope,
      endpoint: draft.endpoint || null,
      expires_in_days: Number(draft.days) || null,
    });
  return (
    <FormDialog title="New token" action="Create it" submit={add} onClose={props.onClose}>
      <TextField label="Name" required maxlength="100" placeholder="CI" {...bind("name")} />
      <div class="grid grid-cols-2 gap-3">
        <SelectField label="It may" options={SCOPES} {...bind("scope")} />
        <SelectField label="Endpoint" options={{ "": "Every endpoint", ...endpoints() }} {...bind("endpoint")} />
      </div>
      <TextField label="Valid for, in days" type="number" min="1" placeholder="Until revoked" {...bind("days")} />
    </FormDialog>
  );
}
