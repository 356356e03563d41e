import { type Component, For, type JSX } from "solid-js";
import { Dynamic } from "solid-js/web";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { OwnerPage } from "../endpoints/owner-page.tsx";
import { Alerts } from "../monitor/alerts.tsx";
import { Incidents } from "../monitor/incidents.tsx";
import { Statistics } from "../monitor/statistics.tsx";
import { createConnection } from "../requests/connection.ts";
import { Deliveries } from "./deliveries.tsx";
import { IncidentCount } from "./delivery-link.tsx";
import { Destinations } from "./destinations.tsx";
import { DELIVERY_PAGES, type DeliveryPageName } from "./pages.ts";
import { Publish } from "./publish.tsx";

const VIEWS: Record<DeliveryPageName, Component> = {
  destinations: Destinations,
  deliveries: Deliveries,
  incidents: Incidents,
  alerts: Alerts,
  statistics: Statistics,
  publish: Publish,
};

export default function DeliveryPage(props: { name: DeliveryPageName; onRefused(error: Error): void }): JSX.Element {
  const { endpoint, client, news } = useEndpoint();
  createConnection(client, { onOpen: news.hear, onMessage: ({ type }) => news.hear(type), onRefused: props.onRefused });
  return (
    <OwnerPage title="Delivery">
      <nav aria-label="Delivery" class="flex flex-wrap gap-x-6 border-b">
        <For each={Object.entries(DELIVERY_PAGES)}>
          {([name, title]) => (
            <a
              href={`/${endpoint().slug}/${name}`}
              aria-current={name === props.name ? "page" : undefined}
              class="-mb-px flex h-9 items-center gap-1.5 border-transparent border-b-2 font-medium text-muted hover:text-ink aria-[current]:border-ink aria-[current]:text-ink"
            >
              {title} {name === "incidents" && <IncidentCount />}
            </a>
          )}
        </For>
      </nav>
      <Dynamic component={VIEWS[props.name]} />
    </OwnerPage>
  );
}
