import { useParams } from "@solidjs/router";
import { createEffect, createMemo, createSignal, type JSX, lazy, Match, on, Show, Switch } from "solid-js";
import { endpointClient } from "../../core/client/client.ts";
import { deliveryPageOf } from "../delivery/pages.ts";
import { Workspace } from "../requests/workspace.tsx";
import { createLoad } from "../ui/load.tsx";
import { Waiting } from "../ui/notice.tsx";
import { Header } from "./header.tsx";
import { createOpenEndpoint, OpenEndpointContext } from "./open-endpoint.ts";
import { useRemembered } from "./remembered.tsx";
import { Unavailable } from "./unavailable.tsx";

const SettingsPage = lazy(() => import("../settings/settings-page.tsx"));
const DeliveryPage = lazy(() => import("../delivery/delivery-page.tsx"));

/** Everything below starts afresh when the slug or the key changes. */
export function EndpointPage(): JSX.Element {
  const params = useParams<{ slug: string }>();
  const remembered = useRemembered();
  const access = createMemo(() => ({ slug: params.slug, key: remembered.find(params.slug)?.key }), undefined, {
    equals: (a, b) => a?.slug === b?.slug && a?.key === b?.key,
  });
  return (
    <Show when={access()} keyed>
      {({ slug, key }) => <Page slug={slug} key={key} />}
    </Show>
  );
}

function Page(props: { slug: string; key: string | undefined }): JSX.Element {
  const remembered = useRemembered();
  const connection = { server: location.origin, key: props.key };
  const client = endpointClient(connection, props.slug);
  const load = createLoad(() => null, client.get);
  const params = useParams();
  const [generation, setGeneration] = createSignal(1);
  const [refusal, setRefusal] = createSignal<unknown>();
  const open = createOpenEndpoint(load.value, client, props.slug, connection);
  const page = () => params.page?.replace(/\/$/, "");
  const isOpen = () => load.value() && !refusal();

  // Undefined until the endpoint has loaded, and null if it has no name.
  const name = createMemo(() => load.value() && open.endpoint().name);
  createEffect(
    on(name, (name) => name !== undefined && remembered.remember({ slug: props.slug, ...(name && { name }) })),
  );
  createEffect(() => {
    document.title = `${remembered.find(props.slug)?.name ?? props.slug} · hookdiff`;
  });

  return (
    <OpenEndpointContext.Provider value={open}>
      <Header slug={props.slug} open={isOpen() ? open : undefined} />
      <main class="flex min-h-0 flex-1 flex-col md:flex-row">
        <Switch fallback={<Waiting>Opening the endpoint…</Waiting>}>
          <Match when={isOpen() && page() === "settings"}>
            <SettingsPage />
          </Match>
          <Match when={isOpen() && deliveryPageOf(page())}>
            {(name) => <DeliveryPage name={name()} onRefused={setRefusal} />}
          </Match>
          <Match when={isOpen() && generation()} keyed>
            <Workspace onRefused={setRefusal} onOutdated={() => setGeneration(generation() + 1)} />
          </Match>
          <Match when={refusal() ?? load.error()}>
            {(error) => <Unavailable slug={props.slug} error={error()} retry={() => [setRefusal(), load.retry()]} />}
          </Match>
        </Switch>
      </main>
    </OpenEndpointContext.Provider>
  );
}
