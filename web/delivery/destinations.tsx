import { createSignal, type JSX, Show } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { Loaded } from "../ui/load.tsx";
import { Part } from "../ui/page.tsx";
import { Rows } from "../ui/rows.tsx";
import { ShownOnce } from "../ui/shown-once.tsx";
import { DestinationDialog } from "./destination-dialog.tsx";
import { DestinationRow } from "./destination-row.tsx";

export function Destinations(): JSX.Element {
  const { delivery, endpoint, news } = useEndpoint();
  // Unlike the endpoint's own list of them, this one follows their counts.
  const load = news.load(["destinations.updated", "delivery.updated"], () => null, delivery.destinations);
  const [adding, setAdding] = createSignal(false);
  const [secret, setSecret] = createSignal<string>();
  return (
    <Part
      name="Destinations"
      about="Each new request is sent on to these, and tried again if that fails."
      actions={
        <Button look="primary" icon="plus" disabled={!endpoint().can_send} onClick={() => setAdding(true)}>
          Add a destination
        </Button>
      }
    >
      <Loaded load={load} doing="load the destinations">
        {(all) => (
          <Rows each={all()} empty="No destinations yet.">
            {(destination) => <DestinationRow destination={destination()} onSecret={setSecret} />}
          </Rows>
        )}
      </Loaded>
      <Show when={adding()}>
        <DestinationDialog
          save={(settings) => news.after(delivery.addDestination(settings)).then((added) => setSecret(added.secret))}
          onClose={() => setAdding(false)}
        />
      </Show>
      <Show when={!adding() && secret()}>
        {(text) => (
          <ShownOnce title="Give this secret to the receiver" secret={text()} onClose={() => setSecret()}>
            With it, the receiver can verify that a delivery comes from this endpoint.
          </ShownOnce>
        )}
      </Show>
    </Part>
  );
}
