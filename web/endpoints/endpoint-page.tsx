import { useLocation, useNavigate, useParams } from "@solidjs/router";
import { createEffect, createMemo, createSignal, type JSX, lazy, Match, on, Show, Switch } from "solid-js";
import { endpointClient } from "../../core/client/client.ts";
import { ClaimHint } from "../account/claim-hint.tsx";
import { deliveryPageOf } from "../delivery/pages.ts";
import { Workspace } from "../requests/workspace.tsx";
import { Waiting } from "../ui/notice.tsx";
import { createConnection } from "./connection.ts";
import { Header } from "./header.tsx";
import { createOpening, OpenEndpointContext, useEndpoint } from "./open-endpoint.ts";
import { useRemembered } from "./remembered.tsx";
import { Unavailable } from "./unavailable.tsx";

const SettingsPage = lazy(() => import("../settings/settings-page.tsx"));
const DeliveryPage = lazy(() => import("../delivery/delivery-page.tsx"));

/** Everything below starts afresh when the slug, the credential or the place of storage changes. */
export function EndpointPage(): JSX.Element {
  const params = useParams<{ slug: string }>();
  const [remembered, location] = [useRemembered(), useLocation()];
  const [generation, setGeneration] = createSignal(0);
  const link = () => /^#link=([!-~]+)$/.exec(location.hash)?.[1];
  const access = createMemo(() => `${params.slug} ${remembered.connection(params.slug).key} ${generation()}`);
  return (
    <Show when={!link() && access()} keyed fallback={<TakeLink slug={params.slug} link={link() as string} />}>
      {(_access) => <Page slug={params.slug} onMoved={() => setGeneration(generation() + 1)} />}
    </Show>
  );
}

/** Keeps a read-only link's token and takes it out of the address. A key that may still work is never given up for it. */
function TakeLink(props: { slug: string; link: string }): JSX.Element {
  const [remembered, location, navigate] = [useRemembered(), useLocation(), useNavigate()];
  const { slug, link } = props;
  const trying = remembered.find(slug)?.key && endpointClient(remembered.connection(slug), slug).get();
  void Promise.allSettled([trying]).then(([opened]) => {
    const isRefused = opened.status === "rejected" && opened.reason.status === 401;
    remembered.remember({ slug, link, ...(isRefused && { key: undefined }) });
    navigate(location.pathname + location.search, { replace: true });
  });
  return <Waiting>Opening the endpoint…</Waiting>;
}

function Page(props: { slug: string; onMoved(): void }): JSX.Element {
  const { slug } = props;
  const remembered = useRemembered();
  const { load, open } = createOpening(slug, remembered.connection(slug));
  const [refusal, setRefusal] = createSignal<unknown>();
  const isOpen = () => load.value() && !refusal();

  // Undefined until the endpoint has loaded, and null if it has no name.
  const name = createMemo(() => load.value() && open.endpoint().name);
  createEffect(on(name, (name) => name !== undefined && remembered.remember({ slug, ...(name && { name }) })));
  createEffect(() => load.value()?.storage !== open.endpoint().storage && props.onMoved());
  createEffect(() => {
    document.title = `${remembered.find(slug)?.name ?? slug} · hookdiff`;
  });

  return (
    <OpenEndpointContext.Provider value={open}>
      <Header slug={slug} open={isOpen() ? open : undefined} />
      <Show when={isOpen()}>
        <ClaimHint />
      </Show>
      <main class="flex min-h-0 flex-1 flex-col md:flex-row">
        <Switch fallback={<Waiting>Opening the endpoint…</Waiting>}>
          <Match when={isOpen()}>
            <Views onRefused={setRefusal} />
          </Match>
          <Match when={refusal() ?? load.error()}>
            {(error) => <Unavailable slug={slug} error={error()} retry={() => [setRefusal(), load.retry()]} />}
          </Match>
        </Switch>
      </main>
    </OpenEndpointContext.Provider>
  );
}

/** They share one socket, which stays open from page to page. */
function Views(props: { onRefused(error: Error): void }): JSX.Element {
  const params = useParams();
  const open = useEndpoint();
  const page = () => params.page?.replace(/\/$/, "");
  const connected = createConnection(open, props.onRefused);
  const [rechecks, setRechecks] = createSignal(1);
  open.news.listen((message) => {
    if (!message || message.type === "endpoint.updated") void open.refresh();
    // The requests at hand have been given other verdicts.
    if (message?.type === "requests.rechecked") setRechecks(rechecks() + 1);
  });
  return (
    <>
      <Switch>
        <Match when={page() === "settings"}>
          <SettingsPage />
        </Match>
        <Match when={deliveryPageOf(page())}>{(name) => <DeliveryPage name={name()} />}</Match>
        <Match when={rechecks()} keyed>
          <Workspace />
        </Match>
      </Switch>
      {import.meta.env.DEV && (
        <p class="pointer-events-none fixed right-2 bottom-2 rounded-full border bg-raised px-2 text-muted text-xs/5">
          {connected() ? "● Connected" : "○ Reconnecting"}
        </p>
      )}
    </>
  );
}
