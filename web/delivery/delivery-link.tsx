import { type JSX, Show } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Badge } from "../ui/badge.tsx";
import { buttonClass } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";

/** Leads to the incidents while any is open. */
export function DeliveryLink(): JSX.Element {
  const { endpoint, openIncidents } = useEndpoint();
  return (
    <a href={`/${endpoint().slug}/${openIncidents() ? "incidents" : "destinations"}`} class={buttonClass("plain")}>
      <Icon name="onward" />
      <span class="max-lg:sr-only">Delivery</span> <IncidentCount />
    </a>
  );
}

export function IncidentCount(): JSX.Element {
  const { openIncidents } = useEndpoint();
  return (
    <Show when={openIncidents()}>
      <Badge tone="bad">
        {openIncidents()}
        <span class="sr-only"> open</span>
      </Badge>
    </Show>
  );
}
