import { useLocation, useNavigate } from "@solidjs/router";
import { type JSX, Show } from "solid-js";
import { accountClient } from "../../core/client/account-client.ts";
import { useRemembered } from "../endpoints/remembered.tsx";
import { buttonClass } from "../ui/button.tsx";
import { Menu, MenuItem, MenuRule } from "../ui/menu.tsx";
import { attempt } from "../ui/toasts.tsx";
import { HERE, useSession } from "./session.tsx";

/** Local use needs no account, so it offers none. */
export function SignInLink(): JSX.Element {
  const { standing, account } = useSession();
  const location = useLocation();
  return (
    <Show when={standing()?.mode === "hosted" && !account()}>
      <a
        href={`/sign-in?${new URLSearchParams({ next: location.pathname + location.search })}`}
        class={buttonClass("plain")}
      >
        Sign in
      </a>
    </Show>
  );
}

/** Ends the session by `end`, and leaves nothing of the account's in this browser's list. */
export function useLeave(): (end: () => Promise<void>) => Promise<void> {
  const session = useSession();
  const remembered = useRemembered();
  const navigate = useNavigate();
  return async (end) => {
    const endpoints = session.standing()?.endpoints ?? [];
    await end();
    session.signedOut();
    navigate("/sign-in?next=/");
    await session.refresh();
    for (const { slug } of endpoints) remembered.forget(slug);
  };
}

export function AccountMenu(): JSX.Element {
  const { account } = useSession();
  const navigate = useNavigate();
  const leave = useLeave();
  return (
    <Show when={account()}>
      {(me) => (
        <Menu label="Account" button={{ look: "quiet", icon: "person", label: "Account" }}>
          <p role="presentation" class="truncate px-2.5 py-1.5 text-muted">
            {me().email}
          </p>
          <MenuItem onSelect={() => navigate("/endpoints")}>All endpoints</MenuItem>
          <MenuItem onSelect={() => navigate("/account")}>Profile, teams and tokens</MenuItem>
          <MenuRule />
          <MenuItem onSelect={() => attempt("sign out", () => leave(accountClient(HERE).signOut))}>Sign out</MenuItem>
        </Menu>
      )}
    </Show>
  );
}
