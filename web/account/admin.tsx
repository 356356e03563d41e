import { createSignal, type JSX, Show } from "solid-js";
import { accountClient } from "../../core/client/account-client.ts";
import type { Account, AdminChanges } from "../../core/wire/account.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { ConfirmButton } from "../ui/confirm-button.tsx";
import { day } from "../ui/format.ts";
import { createLoad, Loaded } from "../ui/load.tsx";
import { Menu, MenuItem } from "../ui/menu.tsx";
import { Part } from "../ui/page.tsx";
import { Row, Rows } from "../ui/rows.tsx";
import { ShownOnce } from "../ui/shown-once.tsx";
import { attempt } from "../ui/toasts.tsx";
import { Invitations } from "./invitations.tsx";
import { HERE } from "./session.tsx";

export function Admin(props: { account: Account }): JSX.Element {
  const client = accountClient(HERE);
  const load = createLoad(() => null, client.accounts);
  const [link, setLink] = createSignal<{ url: string }>();

  function actions({ id, name, active, is_admin }: Account): JSX.Element {
    const change = (changes: AdminChanges) => client.changeAccount(id, changes).then(load.retry);
    return (
      <Show when={id !== props.account.id}>
        <Show
          when={active}
          fallback={
            <Button onClick={() => attempt("reactivate it", () => change({ active: true }))}>Reactivate</Button>
          }
        >
          <ConfirmButton name="Deactivate" subject={name} run={() => change({ active: false })}>
            They are signed out, and their tokens and sockets end. Their data stays.
          </ConfirmButton>
        </Show>
        <Menu label="Account" button={{ look: "quiet", icon: "more", label: `More for ${name}` }}>
          <MenuItem onSelect={() => attempt("change the role", () => change({ is_admin: !is_admin }))}>
            {is_admin ? "Take away admin" : "Make admin"}
          </MenuItem>
          <MenuItem onSelect={() => attempt("make the link", () => client.resetLink(id).then(setLink))}>
            Make a link to reset the password
          </MenuItem>
        </Menu>
      </Show>
    );
  }

  return (
    <Part name="Accounts" about="Everyone who has an account on this server.">
      <Loaded load={load} doing="load the accounts">
        {(all) => (
          <Rows each={all()}>
            {(account) => (
              <Row
                title={
                  <>
                    <span class="truncate">{account().name}</span>{" "}
                    {account().is_admin && <Badge tone="plain">Admin</Badge>}{" "}
                    {!account().active && <Badge tone="warning">Deactivated</Badge>}
                  </>
                }
                actions={actions(account())}
              >
                <p class="truncate text-muted">
                  {account().email} · since {day(account().created_at)}
                </p>
              </Row>
            )}
          </Rows>
        )}
      </Loaded>
      <Invitations />
      <Show when={link()}>
        {(made) => (
          <ShownOnce title="Send them this link" noun="link" secret={made().url} onClose={() => setLink()}>
            Whoever opens it can choose the account's password.
          </ShownOnce>
        )}
      </Show>
    </Part>
  );
}
