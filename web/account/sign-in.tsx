import { Navigate, useSearchParams } from "@solidjs/router";
import { type Accessor, createSignal, type JSX, Show } from "solid-js";
import { accountClient } from "../../core/client/account-client.ts";
import type { ApiError } from "../../core/client/api-error.ts";
import type { Account } from "../../core/wire/account.ts";
import { createDraft } from "../ui/draft.ts";
import { TextField } from "../ui/fields.tsx";
import { Card } from "./card.tsx";
import { PasswordField } from "./password-field.tsx";
import { HERE, useSession } from "./session.tsx";

/** Asks for a sign-in where it stands, so that the address and its fragment are kept. */
export function SignedIn(props: { why?: string; children(account: Accessor<Account>): JSX.Element }): JSX.Element {
  const { account } = useSession();
  return (
    <Show when={account()} fallback={<SignInForm why={props.why} />}>
      {(me) => props.children(me)}
    </Show>
  );
}

export function SignIn(): JSX.Element {
  const [params] = useSearchParams();
  // Only a path of this site, and never this page again.
  const next = () => (/^\/(?![/\\]|sign-in)[!-~]*$/.test(String(params.next)) ? String(params.next) : "/endpoints");
  return <SignedIn>{() => <Navigate href={next()} />}</SignedIn>;
}

function SignInForm(props: { why?: string }): JSX.Element {
  const { standing, refresh } = useSession();
  const { draft, bind } = createDraft({ email: "", password: "" });
  const foot = (
    <>
      <a href="/reset">Forgot your password?</a>
      <Show when={standing()?.sign_up === "open"} fallback={<span>Sign-up is by invitation.</span>}>
        <a href="/sign-up">Create an account</a>
      </Show>
    </>
  );
  return (
    <Card
      title="Sign in"
      about={props.why}
      action="Sign in"
      submit={() =>
        accountClient(HERE)
          .signIn({ ...draft })
          .then(refresh)
      }
      foot={foot}
    >
      <TextField label="E-mail" type="email" required autocomplete="username" {...bind("email")} />
      <PasswordField label="Password" {...bind("password")} />
    </Card>
  );
}

export function SignUpForm(props: {
  title: string;
  about?: string;
  invitation?: string;
  foot: JSX.Element;
  onDone(): void;
}): JSX.Element {
  const { refresh } = useSession();
  const { draft, bind } = createDraft({ name: "", email: "", password: "" });
  const [isCreated, setCreated] = createSignal(false);

  async function signUp(): Promise<void> {
    const client = accountClient(HERE);
    // An invitation works once, so a sign-in that fails is repeated alone.
    if (!(isCreated() && props.invitation)) await client.signUp({ ...draft, invitation: props.invitation });
    setCreated(true);
    // An open sign-up answers alike for an address that is taken.
    await client.signIn({ email: draft.email, password: draft.password }).catch((error: ApiError) => {
      throw error.status === 401
        ? new Error("The address may have an account. Sign in, or reset its password.")
        : error;
    });
    await refresh();
    props.onDone();
  }

  return (
    <Card title={props.title} about={props.about} action="Create the account" submit={signUp} foot={props.foot}>
      <TextField label="Name" required maxlength="100" autocomplete="name" {...bind("name")} />
      <TextField label="E-mail" type="email" required autocomplete="username" {...bind("email")} />
      <PasswordField label="Password" isNew {...bind("password")} />
    </Card>
  );
}
