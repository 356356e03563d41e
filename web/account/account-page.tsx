import { useLocation } from "@solidjs/router";
import { type Component, createEffect, type JSX, Show } from "solid-js";
import { Dynamic } from "solid-js/web";
import type { Account } from "../../core/wire/account.ts";
import { Header } from "../endpoints/header.tsx";
import { Failure } from "../ui/failure.tsx";
import { Waiting } from "../ui/notice.tsx";
import { Page, PageLinks } from "../ui/page.tsx";
import { Admin } from "./admin.tsx";
import { Device } from "./device.tsx";
import { Invite, SignUp } from "./joining.tsx";
import { Overview } from "./overview.tsx";
import type { AccountPath } from "./paths.ts";
import { Profile } from "./profile.tsx";
import { Reset } from "./reset.tsx";
import { useSession } from "./session.tsx";
import { SignedIn, SignIn } from "./sign-in.tsx";
import { Teams } from "./teams.tsx";
import { Tokens } from "./tokens.tsx";

const LINKS = { "/endpoints": "Endpoints", "/teams": "Teams", "/tokens": "Tokens", "/account": "Profile" };

function framed(View: Component<{ account: Account }>): Component {
  return () => {
    // The session may have been ended elsewhere.
    void useSession().refresh();
    return (
      <SignedIn>
        {(me) => (
          <Page title={me().name}>
            <PageLinks label="Account" links={{ ...LINKS, ...(me().is_admin && { "/admin": "Admin" }) }} />
            <View account={me()} />
          </Page>
        )}
      </SignedIn>
    );
  };
}

const VIEWS: Record<AccountPath, Component> = {
  "/sign-in": SignIn,
  "/sign-up": SignUp,
  "/invite": Invite,
  "/reset": Reset,
  "/device": Device,
  "/endpoints": framed(Overview),
  "/teams": framed(Teams),
  "/tokens": framed(Tokens),
  "/account": framed(Profile),
  "/admin": framed(Admin),
};

export default function AccountPage(): JSX.Element {
  const location = useLocation();
  const { standing, error, refresh } = useSession();
  createEffect(() => {
    document.title = "hookdiff";
  });
  const pending = () => (
    <Show when={error()} fallback={<Waiting>Loading…</Waiting>}>
      <Failure doing="reach the server" error={error()} retry={refresh} />
    </Show>
  );
  return (
    <>
      <Header />
      <main class="flex min-h-0 flex-1">
        <Show when={standing()} fallback={pending()}>
          <Dynamic component={VIEWS[location.pathname.toLowerCase().replace(/\/$/, "") as AccountPath]} />
        </Show>
      </main>
    </>
  );
}
