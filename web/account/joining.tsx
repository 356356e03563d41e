import { useLocation, useNavigate } from "@solidjs/router";
import { createSignal, type JSX, Show } from "solid-js";
import type { ApiError } from "../../core/client/api-error.ts";
import { teamClient } from "../../core/client/team-client.ts";
import type { Offer } from "../../core/wire/team.ts";
import { buttonClass } from "../ui/button.tsx";
import { createLoad, Loaded } from "../ui/load.tsx";
import { Notice } from "../ui/notice.tsx";
import { Card } from "./card.tsx";
import { HERE, useSession } from "./session.tsx";
import { SignedIn, SignUpForm } from "./sign-in.tsx";

const toSignIn = () => (
  <a href="/sign-in" class={buttonClass("plain")}>
    Sign in
  </a>
);

export function SignUp(): JSX.Element {
  const { standing } = useSession();
  const navigate = useNavigate();
  const closed = () => (
    <Notice title="Sign-up is by invitation" actions={toSignIn()}>
      Ask this server's admin for a link.
    </Notice>
  );
  return (
    <Show when={standing()?.sign_up === "open"} fallback={closed()}>
      <SignUpForm
        title="Create an account"
        foot={<a href="/sign-in">I have an account</a>}
        onDone={() => navigate("/")}
      />
    </Show>
  );
}

/** The token is in the fragment, which reaches no server's log. */
export function Invite(): JSX.Element {
  const location = useLocation();
  const token = () => location.hash.slice(1) || "-";
  const offer = createLoad(token, teamClient(HERE).inspectInvitation);
  const spent = () => (
    <Notice title="This invitation no longer works" actions={toSignIn()}>
      It was used or revoked, or it is too old.
    </Notice>
  );
  return (
    <Show when={(offer.error() as ApiError | undefined)?.status !== 404} fallback={spent()}>
      <Loaded load={offer} doing="read the invitation">
        {(offer) => <Offered offer={offer()} token={token()} />}
      </Loaded>
    </Show>
  );
}

function Offered(props: { offer: Offer; token: string }): JSX.Element {
  const { account, refresh } = useSession();
  const navigate = useNavigate();
  const { team_name, makes_admin, allows_sign_up } = props.offer;
  const [isNew, setNew] = createSignal(allows_sign_up && !account());
  const title = team_name ? `Join ${team_name}` : makes_admin ? "Become this server's admin" : "Join this server";
  const done = () => navigate(team_name ? "/endpoints" : "/", { replace: true });
  const accept = () => teamClient(HERE).acceptInvitation(props.token).then(refresh).then(done);
  const known = () => (
    <SignedIn why="Sign in to accept the invitation.">
      {(me) => <Card title={title} about={`As ${me().email}.`} action="Accept" submit={accept} />}
    </SignedIn>
  );
  return (
    <Show when={isNew()} fallback={known()}>
      <SignUpForm
        title={title}
        invitation={props.token}
        onDone={done}
        foot={
          <button type="button" onClick={() => setNew(false)}>
            I have an account
          </button>
        }
      />
    </Show>
  );
}
