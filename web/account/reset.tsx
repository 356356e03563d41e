import { useLocation, useNavigate } from "@solidjs/router";
import { createSignal, type JSX, Match, Switch } from "solid-js";
import { accountClient } from "../../core/client/account-client.ts";
import { TextField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { toast } from "../ui/toasts.tsx";
import { Card } from "./card.tsx";
import { PasswordField } from "./password-field.tsx";
import { HERE, useSession } from "./session.tsx";

export function Reset(): JSX.Element {
  const { standing, refresh } = useSession();
  const [location, navigate, client] = [useLocation(), useNavigate(), accountClient(HERE)];
  const [email, setEmail] = createSignal("");
  const [password, setPassword] = createSignal("");
  const [isAsked, setAsked] = createSignal(false);

  async function reset(): Promise<void> {
    await client.reset({ token: location.hash.slice(1), password: password() });
    await refresh();
    toast("The password is changed");
    navigate("/sign-in", { replace: true });
  }

  return (
    <Switch>
      <Match when={location.hash}>
        <Card
          title="Choose a new password"
          action="Change the password"
          submit={reset}
          foot={<a href="/reset">Ask for another link</a>}
        >
          <PasswordField label="New password" isNew value={password()} onValue={setPassword} />
        </Card>
      </Match>
      <Match when={!standing()?.sends_email}>
        <Notice title="This server sends no e-mail">Its admin can give you a link to reset your password.</Notice>
      </Match>
      <Match when={isAsked()}>
        <Notice title="Check your e-mail">If {email()} has an account, a link is on its way.</Notice>
      </Match>
      <Match when={true}>
        <Card
          title="Reset your password"
          action="Send a link"
          submit={() => client.requestReset(email()).then(() => setAsked(true))}
          foot={<a href="/sign-in">Sign in</a>}
        >
          <TextField label="E-mail" type="email" required autocomplete="username" value={email()} onValue={setEmail} />
        </Card>
      </Match>
    </Switch>
  );
}
