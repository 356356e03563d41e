import { createMemo, type JSX, Match, Show, Switch } from "solid-js";
import { createBaselineChoice } from "../baseline/choice.ts";
import { GettingStarted } from "../endpoints/getting-started.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { Failure } from "../ui/failure.tsx";
import { Notice, Waiting } from "../ui/notice.tsx";
import { createFeed } from "./feed.ts";
import { InboxContext, useInbox } from "./inbox.ts";
import { createLibrary } from "./library.ts";
import { Panel } from "./panel.tsx";
import { RequestList } from "./request-list.tsx";
import { createSearch } from "./search.ts";
import { createSelection } from "./selection.ts";

export function Workspace(): JSX.Element {
  const { client, endpoint, news } = useEndpoint();
  const feed = createFeed(client);
  const library = createLibrary(client);
  const search = createSearch(client, feed);
  const listed = createMemo(() => search.results() ?? feed);
  const selection = createSelection(feed, () => listed().items());
  const baseline = createBaselineChoice(endpoint().slug);
  news.listen((message) => {
    if (!message) return void feed.refresh();
    if (message.type === "request.received") library.keep(message.request);
    feed.receive(message);
  });
  // Not left to the socket, so that the list shows even where a proxy blocks sockets.
  void feed.refresh();

  return (
    <InboxContext.Provider value={{ feed, library, search, listed, selection, baseline }}>
      <Switch fallback={<Waiting>Loading requests…</Waiting>}>
        <Match when={feed.window()}>
          <RequestList />
          <Show when={selection.seq()} fallback={feed.items().length === 0 ? <GettingStarted /> : <NoMatch />}>
            {(seq) => <Panel seq={seq()} />}
          </Show>
        </Match>
        <Match when={feed.error()}>
          {(error) => <Failure doing="load the requests" error={error()} retry={feed.refresh} />}
        </Match>
      </Switch>
    </InboxContext.Provider>
  );
}

function NoMatch(): JSX.Element {
  const { search } = useInbox();
  return (
    <Show when={!search.results()?.hasMore() || search.results()?.error()} fallback={<Waiting>Searching…</Waiting>}>
      <Notice title="No request matches" actions={<Button onClick={() => search.setText("")}>Clear the search</Button>}>
        Text is matched literally, in any letter case. A search that opens with a brace is read as a filter.
      </Notice>
    </Show>
  );
}
