import { useLocation } from "@solidjs/router";
import { For, type JSX, Show } from "solid-js";
import { Icon } from "./icon.tsx";

/** A page apart from the requests, with the way back. */
export function Page(props: {
  title: string;
  back?: { href: string; name: string };
  children: JSX.Element;
}): JSX.Element {
  return (
    <div class="min-w-0 flex-1 overflow-auto [scrollbar-gutter:stable]">
      <div class="mx-auto max-w-4xl px-4 pt-6 pb-16 md:px-8">
        <Show when={props.back}>
          {(back) => (
            <a href={back().href} class="inline-flex items-center gap-1 text-muted hover:text-ink">
              <Icon name="right" class="rotate-180" />
              {back().name}
            </a>
          )}
        </Show>
        <h2 class="wrapped mt-1 mb-4 font-semibold text-xl tracking-tight">{props.title}</h2>
        {props.children}
      </div>
    </div>
  );
}

/** A part of a page: what it is for, its actions, and then its content. */
export function Part(props: {
  name: string;
  titled?: boolean;
  about: JSX.Element;
  actions?: JSX.Element;
  children: JSX.Element;
}): JSX.Element {
  return (
    <section aria-label={props.name} class="flex flex-col gap-4 pt-6">
      <div class="flex flex-wrap items-center gap-x-6 gap-y-3">
        <div class="min-w-0 flex-1 basis-72">
          <Show when={props.titled}>
            <h3 class="font-semibold text-base">{props.name}</h3>
          </Show>
          <p class="text-muted">{props.about}</p>
        </div>
        {props.actions}
      </div>
      {props.children}
    </section>
  );
}

const LINKS_IN_A_NARROW_ROW = 5;

/** `links` maps each path to what it is called. */
export function PageLinks(props: { label: string; links: Record<string, JSX.Element> }): JSX.Element {
  const location = useLocation();
  return (
    <nav
      aria-label={props.label}
      class="flex flex-wrap gap-x-6 border-b"
      classList={{
        "max-sm:grid max-sm:grid-cols-3 max-sm:gap-x-0": Object.keys(props.links).length > LINKS_IN_A_NARROW_ROW,
      }}
    >
      <For each={Object.keys(props.links)}>
        {(path) => (
          <a
            href={path}
            aria-current={path === location.pathname.replace(/\/$/, "") ? "page" : undefined}
            class="-mb-px flex h-9 items-center justify-center gap-1.5 border-transparent border-b-2 font-medium text-muted hover:text-ink aria-[current]:border-ink aria-[current]:text-ink"
          >
            {props.links[path]}
          </a>
        )}
      </For>
    </nav>
  );
}
