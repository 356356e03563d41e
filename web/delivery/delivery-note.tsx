import { type JSX, Show } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Hint } from "../ui/hint.tsx";
import { Keyed } from "../ui/keyed.tsx";
import { createThrottled } from "../ui/throttled.ts";
import { StatusBadge, titleById } from "./status.tsx";

/** Where the request on show has been sent. An endpoint without destinations asks the server nothing. */
export function DeliveryNote(props: { seq: number }): JSX.Element {
  const { destinations } = useEndpoint();
  return (
    <Show when={destinations.value()?.length}>
      <Sent seq={props.seq} />
    </Show>
  );
}

function Sent(props: { seq: number }): JSX.Element {
  const { endpoint, delivery, destinations, news } = useEndpoint();
  const seq = createThrottled(() => props.seq, 250);
  const load = news.load(["delivery.updated", "destinations.updated"], seq, (request_seq) =>
    delivery.deliveries({ request_seq }),
  );
  const sent = () => load.value()?.items.filter(({ request_seq }) => request_seq === props.seq) ?? [];
  return (
    <Hint>
      <span class="text-muted">
        {sent().length === 0 && seq() === props.seq && load.value() && !load.loading() ? "No deliveries" : "Deliveries"}
      </span>
      <Keyed each={sent().toReversed()}>
        {(each) => (
          <a
            href={`/${endpoint().slug}/deliveries?request=${props.seq}`}
            class="ml-2 flex min-w-0 items-center gap-1.5 hover:underline"
          >
            <span class="truncate">{titleById(destinations.value(), each().destination_id)}</span>{" "}
            <StatusBadge status={each().status} />
          </a>
        )}
      </Keyed>
    </Hint>
  );
}
