import { type JSX, Show } from "solid-js";
import { AccountMenu, SignInLink } from "../account/account-menu.tsx";
import { DeliveryLink } from "../delivery/delivery-link.tsx";
import { ThemeToggle } from "../theme/theme-toggle.tsx";
import { Badge } from "../ui/badge.tsx";
import { buttonClass } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { HookUrl } from "./hook-url.tsx";
import { KeyMenu } from "./key-menu.tsx";
import { NewEndpointButton } from "./new-endpoint.tsx";
import type { OpenEndpoint } from "./open-endpoint.ts";
import { Switcher } from "./switcher.tsx";

/** `open` is missing while the endpoint loads, and when it cannot be opened. */
export function Header(props: { slug?: string; open?: OpenEndpoint }): JSX.Element {
  return (
    <header class="flex min-h-12 shrink-0 flex-wrap items-center gap-2 border-b px-3 py-2 md:flex-nowrap">
      <h1 class="flex shrink-0 items-center gap-2 font-semibold text-[0.9375rem] tracking-tight md:mr-1">
        <span class="rounded-md bg-ink p-1 text-page">
          <Icon name="logo" />
        </span>
        <span classList={{ "max-sm:sr-only": props.slug !== undefined }}>hookdiff</span>
      </h1>
      <Show when={props.slug}>{(slug) => <Switcher slug={slug()} open={props.open} />}</Show>
      <Show when={props.open}>
        {(open) => (
          <div class="flex min-w-0 items-center gap-1 max-md:order-last max-md:w-full">
            <HookUrl endpoint={open().endpoint()} />
            <KeyMenu open={open()} />
          </div>
        )}
      </Show>
      <Show when={props.open?.endpoint().role === "viewer"}>
        <Badge tone="plain">Read-only</Badge>
      </Show>
      <div class="ml-auto flex items-center gap-1">
        <Show when={props.slug}>
          <NewEndpointButton label="New endpoint" class="max-[60rem]:hidden">
            <span class="max-xl:hidden">New endpoint</span>
          </NewEndpointButton>
        </Show>
        <Show when={props.open && props.open.endpoint().role !== "viewer"}>
          <DeliveryLink />
          <a href={`/${props.slug}/settings`} aria-label="Settings" class={buttonClass("plain")}>
            <Icon name="sliders" />
            <span class="max-lg:hidden">Settings</span>
          </a>
        </Show>
        <Show when={props.slug}>
          <SignInLink />
        </Show>
        <AccountMenu />
        <ThemeToggle />
      </div>
    </header>
  );
}
