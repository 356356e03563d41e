import { type Component, type JSX, Show } from "solid-js";
import { Dynamic } from "solid-js/web";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { OwnerPage } from "../endpoints/owner-page.tsx";
import { Alerts } from "../monitor/alerts.tsx";
import { Incidents } from "../monitor/incidents.tsx";
import { Statistics } from "../monitor/statistics.tsx";
import { Remark } from "../ui/notice.tsx";
import { PageLinks } from "../ui/page.tsx";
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

export default function DeliveryPage(props: { name: DeliveryPageName }): JSX.Element {
  const { endpoint } = useEndpoint();
  const links = Object.entries(DELIVERY_PAGES).map(([name, title]) => [
    `/${endpoint().slug}/${name}`,
    <>
      {title} {name === "incidents" && <IncidentCount />}
    </>,
  ]);
  return (
    <OwnerPage title="Delivery">
      <PageLinks label="Delivery" links={Object.fromEntries(links)} />
      <Show when={!endpoint().can_send}>
        <Remark>
          {endpoint().storage === "browser"
            ? "Requests that are kept in the browser alone cannot be delivered."
            : "On this server, destinations and alerts need an account. Sign in, and add the endpoint to it."}
        </Remark>
      </Show>
      <Dynamic component={VIEWS[props.name]} />
    </OwnerPage>
  );
}
