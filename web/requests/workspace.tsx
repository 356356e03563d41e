import { type JSX, Match, Show, Switch } from "solid-js";
import { GettingStarted } from "../endpoints/getting-started.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Failure } from "../ui/failure.tsx";
import { Waiting } from "../ui/notice.tsx";
import { createConnection } from "./connection.ts";
import { createFeed } from "./feed.ts";
import { InboxContext } from "./inbox.ts";
import { createLibrary } from "./library.ts";
import { Panel } from "./panel.tsx";
import { RequestList } from "./request-list.tsx";
import { createSelection } from "./selection.ts";

export function Workspace(props: { onRefused(error: Error): void }): JSX.Element {
  const { client } = useEndpoint();
  const feed = createFeed(client);
  const library = createLibrary(client);
  const selection = createSelection(feed);
  const connected = createConnection(client, {
    onOpen: feed.refresh,
    onMessage(message) {
      if (message.type === "request.received") library.keep(message.request);
      feed.receive(message);
    },
    onRefused: props.onRefused,
  });
  // Not left to the socket, so that the list shows even where a proxy blocks sockets.
  void feed.refresh();

  return (
    <InboxContext.Provider value={{ feed, library, selection }}>
      <Switch fallback={<Waiting>Loading requests…</Waiting>}>
        <Match when={feed.window()}>
          <RequestList />
          <Show when={selection.seq()} fallback={<GettingStarted />}>
            {(seq) => <Panel seq={seq()} />}
          </Show>
        </Match>
        <Match when={feed.error()}>
          {(error) => <Failure doing="load the requests" error={error()} retry={feed.refresh} />}
        </Match>
      </Switch>
      {import.meta.env.DEV && (
        <p class="pointer-events-none fixed bottom-2 left-2 rounded-full border bg-raised px-2 text-muted text-xs/5">
          {connected() ? "● Connected" : "○ Reconnecting"}
        </p>
      )}
    </InboxContext.Provider>
  );
}
