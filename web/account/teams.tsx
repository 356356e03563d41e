import { createSignal, type JSX, Show } from "solid-js";
import { teamClient } from "../../core/client/team-client.ts";
import type { Account } from "../../core/wire/account.ts";
import type { Team } from "../../core/wire/team.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { ConfirmButton } from "../ui/confirm-button.tsx";
import { TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { counted } from "../ui/format.ts";
import { Keyed } from "../ui/keyed.tsx";
import { createLoad, Loaded } from "../ui/load.tsx";
import { Part } from "../ui/page.tsx";
import { Empty, Row, Rows } from "../ui/rows.tsx";
import { attempt } from "../ui/toasts.tsx";
import { Invitations } from "./invitations.tsx";
import { HERE, useSession } from "./session.tsx";

export function Teams(props: { account: Account }): JSX.Element {
  const [client, session] = [teamClient(HERE), useSession()];
  const load = createLoad(() => null, client.teams);
  const [adding, setAdding] = createSignal(false);
  const changed = () => void [load.retry(), session.refresh()];
  return (
    <Part
      name="Teams"
      about="Share an endpoint with a team in its settings, and every member can work with it."
      actions={
        <Button look="primary" icon="plus" onClick={() => setAdding(true)}>
          New team
        </Button>
      }
    >
      <Loaded load={load} doing="load the teams">
        {(all) => (
          <Show when={all().length > 0} fallback={<Empty>No teams yet.</Empty>}>
            <Keyed each={all()}>
              {(team) => <TeamPart team={team()} myId={props.account.id} onChange={changed} />}
            </Keyed>
          </Show>
        )}
      </Loaded>
      <Show when={adding()}>
        <NameDialog
          title="New team"
          name=""
          save={(name) => client.addTeam(name).then(changed)}
          onClose={() => setAdding(false)}
        />
      </Show>
    </Part>
  );
}

function NameDialog(props: {
  title: string;
  name: string;
  save(name: string): Promise<unknown>;
  onClose(): void;
}): JSX.Element {
  const [name, setName] = createSignal(props.name);
  return (
    <FormDialog title={props.title} action="Save" submit={() => props.save(name().trim())} onClose={props.onClose}>
      <TextField label="Name" required maxlength="100" value={name()} onValue={setName} />
    </FormDialog>
  );
}

function TeamPart(props: { team: Team; myId: string; onChange(): void }): JSX.Element {
  const client = teamClient(HERE);
  const { id } = props.team;
  const [renaming, setRenaming] = createSignal(false);
  const isOwner = () => props.team.role === "owner";
  const actions = (
    <div class="flex gap-1.5">
      <Show when={isOwner()}>
        <Button onClick={() => setRenaming(true)}>Rename</Button>
        <ConfirmButton name="Delete" subject={props.team.name} run={() => client.deleteTeam(id).then(props.onChange)}>
          Its endpoints stay with those who own them.
        </ConfirmButton>
      </Show>
    </div>
  );
  const memberActions = (member: Team["members"][number]) => {
    const role = member.role === "owner" ? "member" : "owner";
    const remove = () => client.removeMember(id, member.id).then(props.onChange);
    if (member.id === props.myId)
      return (
        <ConfirmButton name="Leave" subject={props.team.name} run={remove}>
          You lose its endpoints, and it loses yours.
        </ConfirmButton>
      );
    return (
      <Show when={isOwner()}>
        <Button
          onClick={() =>
            attempt("change the role", () => client.changeMember(id, member.id, { role }).then(props.onChange))
          }
        >
          Make {role}
        </Button>
        <ConfirmButton name="Remove" subject={member.name} run={remove}>
          They lose the team's endpoints, and it loses theirs. Keys and links that they hold keep working until you
          replace them.
        </ConfirmButton>
      </Show>
    );
  };
  return (
    <Part titled name={props.team.name} about={counted(props.team.members.length, "member")} actions={actions}>
      <Rows each={props.team.members}>
        {(member) => (
          <Row
            title={
              <>
                <span class="truncate">{member().name}</span>{" "}
                {member().role === "owner" && <Badge tone="plain">Owner</Badge>}
              </>
            }
            actions={memberActions(member())}
          >
            <p class="truncate text-muted">{member().email}</p>
          </Row>
        )}
      </Rows>
      <Show when={isOwner()}>
        <Invitations teamId={id} />
      </Show>
      <Show when={renaming()}>
        <NameDialog
          title="Rename the team"
          name={props.team.name}
          save={(name) => client.renameTeam(id, name).then(props.onChange)}
          onClose={() => setRenaming(false)}
        />
      </Show>
    </Part>
  );
}
