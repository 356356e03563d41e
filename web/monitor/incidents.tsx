import { Index, type JSX, Show } from "solid-js";
import type { Incident } from "../../core/wire/incident.ts";
import { titleById } from "../delivery/status.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Badge } from "../ui/badge.tsx";
import { Button, buttonClass } from "../ui/button.tsx";
import { counted, dateTime } from "../ui/format.ts";
import { Loaded } from "../ui/load.tsx";
import { Part } from "../ui/page.tsx";
import { Pager, usePlace } from "../ui/pager.tsx";
import { FoldedRow, Rows } from "../ui/rows.tsx";
import { attempt } from "../ui/toasts.tsx";

const LOOKS = {
  critical: { tone: "bad", name: "Critical" },
  warning: { tone: "warning", name: "Warning" },
  resolved: { tone: "plain", name: "Resolved" },
} as const;

export function Incidents(): JSX.Element {
  const { monitor, news } = useEndpoint();
  const load = news.load(["incident.updated"], usePlace(), async (place) => {
    const [open, resolved] = await Promise.all([
      monitor.incidents({ status: "open" }),
      monitor.incidents({ ...place, status: "resolved" }),
    ]);
    return { ...resolved, items: [...open.items, ...resolved.items] };
  });
  return (
    <Part
      name="Incidents"
      about="One opens when retries run out, a breaker opens or many attempts fail. It resolves after 30 quiet minutes."
    >
      <Loaded load={load} doing="load the incidents">
        {(page) => (
          <>
            <Rows each={page().items} empty="No incidents.">
              {(incident) => <IncidentRow incident={incident()} />}
            </Rows>
            <Pager page={page()} />
          </>
        )}
      </Loaded>
    </Part>
  );
}

function IncidentRow(props: { incident: Incident }): JSX.Element {
  const { endpoint, destinations, monitor, news } = useEndpoint();
  const { id, destination_id } = props.incident;
  const look = () => LOOKS[props.incident.status === "open" ? props.incident.severity : "resolved"];
  // A title has only the host of a destination without a name, which others may share.
  const destination = () => titleById(destinations.value(), destination_id);
  const summary = (
    <>
      <span class="flex w-18">
        <Badge tone={look().tone}>{look().name}</Badge>
      </span>{" "}
      <span class="wrapped flex-1 basis-48 font-medium">
        {props.incident.title}{" "}
        <Show when={!props.incident.title.includes(destination())}>
          <span class="block font-normal text-muted">{destination()}</span>
        </Show>
      </span>{" "}
      <span class="text-muted tabular-nums">
        {counted(props.incident.count, "time")} · last {dateTime(props.incident.last_seen_at)}
      </span>
    </>
  );
  return (
    <FoldedRow summary={summary}>
      <div class="grid gap-x-4 gap-y-1 sm:grid-cols-[auto_1fr]">
        <Index each={props.incident.timeline}>
          {(entry) => (
            <>
              <span class="text-muted tabular-nums">{dateTime(entry().at)}</span>{" "}
              <span class="wrapped">{entry().message}</span>
            </>
          )}
        </Index>
      </div>
      <div class="flex gap-2">
        <Show when={props.incident.status === "open"}>
          <Button onClick={() => attempt("resolve it", () => news.after(monitor.resolveIncident(id)))}>Resolve</Button>
        </Show>
        <a href={`/${endpoint().slug}/deliveries?destination=${destination_id}`} class={buttonClass("plain")}>
          Show the deliveries
        </a>
      </div>
    </FoldedRow>
  );
}
