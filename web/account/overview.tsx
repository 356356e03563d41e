import { type JSX, onCleanup, Show } from "solid-js";
import { accountClient } from "../../core/client/account-client.ts";
import { listEndpoints } from "../../core/client/client.ts";
import { openLiveStream } from "../../core/client/live-stream.ts";
import { teamClient } from "../../core/client/team-client.ts";
import { sendingUrl } from "../endpoints/hook-url.tsx";
import { NewEndpointButton } from "../endpoints/new-endpoint.tsx";
import { createNews } from "../endpoints/news.ts";
import { Badge } from "../ui/badge.tsx";
import { counted, dateTime } from "../ui/format.ts";
import { createLoad, Loaded } from "../ui/load.tsx";
import { Part } from "../ui/page.tsx";
import { Rows } from "../ui/rows.tsx";
import { HERE, useSession } from "./session.tsx";

export function Overview(): JSX.Element {
  const session = useSession();
  const news = createNews();
  const load = news.load(
    [
      "request.received",
      "request.deleted",
      "requests.cleared",
      "requests.removed",
      "endpoint.updated",
      "endpoint.deleted",
    ],
    () => HERE,
    listEndpoints,
  );
  const teams = createLoad(() => null, teamClient(HERE).teams);
  const stream = openLiveStream({
    connect: async () => new WebSocket(await accountClient(HERE).socketUrl()),
    onMessage: news.hear,
    onStatus({ state }) {
      if (state === "open") news.hear();
      if (state === "refused") void session.refresh();
    },
  });
  onCleanup(stream.close);

  return (
    <Part
      name="Endpoints"
      about="Yours, and those that your teams share."
      actions={<NewEndpointButton look="primary">New endpoint</NewEndpointButton>}
    >
      <Loaded load={load} doing="load the endpoints">
        {(all) => (
          <Rows each={all()} empty="No endpoints yet.">
            {(endpoint) => (
              <a
                href={`/${endpoint().slug}`}
                class="flex flex-wrap items-center gap-x-6 gap-y-1 px-4 py-3 hover:bg-pane"
              >
                <span class="flex min-w-0 flex-1 basis-56 flex-col gap-1">
                  <span class="flex items-center gap-2 font-medium">
                    <span class="truncate">{endpoint().name ?? endpoint().slug}</span>{" "}
                    <Show when={teams.value()?.find(({ id }) => id === endpoint().team_id)}>
                      {(team) => <Badge tone="plain">{team().name}</Badge>}
                    </Show>
                  </span>{" "}
                  <span class="code truncate text-muted">{sendingUrl(endpoint())}</span>
                </span>{" "}
                <span class="flex gap-x-3 gap-y-1 tabular-nums sm:flex-col sm:items-end">
                  <span>
                    {endpoint().storage === "browser"
                      ? "Receives only while its page is open"
                      : counted(endpoint().request_count, "request")}
                  </span>{" "}
                  <span class="text-muted">
                    <Show when={endpoint().last_received_at} fallback="None yet">
                      {(at) => <>last {dateTime(at())}</>}
                    </Show>
                  </span>
                </span>
              </a>
            )}
          </Rows>
        )}
      </Loaded>
    </Part>
  );
}
