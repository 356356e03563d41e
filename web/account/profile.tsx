import { createSignal, type JSX, Show } from "solid-js";
import { accountClient } from "../../core/client/account-client.ts";
import type { Account } from "../../core/wire/account.ts";
import { Section } from "../settings/section.tsx";
import { Button } from "../ui/button.tsx";
import { createDraft } from "../ui/draft.ts";
import { TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { useLeave } from "./account-menu.tsx";
import { PasswordField } from "./password-field.tsx";
import { HERE, useSession } from "./session.tsx";

export function Profile(props: { account: Account }): JSX.Element {
  const [client, session, leave] = [accountClient(HERE), useSession(), useLeave()];
  const blank = { forEmail: "", current: "", next: "", forDeletion: "" };
  const { draft, edit, bind } = createDraft({ name: props.account.name, email: props.account.email, ...blank });
  const [deleting, setDeleting] = createSignal(false);
  const movesEmail = () => draft.email.toLowerCase() !== props.account.email;

  async function saveProfile(): Promise<void> {
    await client.changeProfile({
      name: draft.name,
      ...(movesEmail() && { email: draft.email, password: draft.forEmail }),
    });
    await session.refresh();
    edit(blank);
  }

  return (
    <div class="-mt-px">
      <Section title="Profile" about="Your teams see your name and address." save={saveProfile}>
        <TextField label="Name" required maxlength="100" autocomplete="name" {...bind("name")} />
        <TextField label="E-mail" type="email" required autocomplete="username" {...bind("email")} />
        <Show when={movesEmail()}>
          <PasswordField label="Password, to change the address" {...bind("forEmail")} />
        </Show>
      </Section>
      <Section
        title="Password"
        about="Changing it signs you out everywhere else."
        save={() =>
          client.changePassword({ password: draft.current, new_password: draft.next }).then(() => edit(blank))
        }
      >
        <PasswordField label="Current password" {...bind("current")} />
        <PasswordField label="New password" isNew {...bind("next")} />
      </Section>
      <div class="border-t py-7">
        <Button class="text-red" onClick={() => setDeleting(true)}>
          Delete my account…
        </Button>
      </div>
      <Show when={deleting()}>
        <FormDialog
          title="Delete your account?"
          action="Delete it"
          danger
          submit={() => leave(() => client.delete(draft.forDeletion))}
          onClose={() => setDeleting(false)}
        >
          <p class="text-muted">
            Your endpoints go too, with their requests, also those that you share with a team. This cannot be undone.
          </p>
          <PasswordField label="Password" {...bind("forDeletion")} />
        </FormDialog>
      </Show>
    </div>
  );
}
