import { useSearchParams } from "@solidjs/router";
import { type JSX, Show } from "solid-js";
import type { DeliveriesQuery } from "../../core/wire/delivery.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { SelectField } from "../ui/fields.tsx";
import { counted, figure } from "../ui/format.ts";
import { Loaded } from "../ui/load.tsx";
import { Pager, usePlace } from "../ui/pager.tsx";
import { Rows } from "../ui/rows.tsx";
import { attempt, toast } from "../ui/toasts.tsx";
import { DeliveryRow } from "./delivery-row.tsx";
import { STATUS_NAMES, titleOf } from "./status.tsx";

export function Deliveries(): JSX.Element {
  const { delivery, destinations, news } = useEndpoint();
  const [params, setParams] = useSearchParams<{
    status: string;
    destination: string;
    request: string;
    before: string;
  }>();
  const place = usePlace();
  const scope = () => ({ destination_id: params.destination, request_seq: Number(params.request) || undefined });
  const query = () => ({ ...place(), ...scope(), status: params.status as DeliveriesQuery["status"] });
  const load = news.load(["delivery.updated", "destinations.updated"], query, async (query) => {
    const [page, dead] = await Promise.all([
      delivery.deliveries(query),
      delivery.deliveries({ ...scope(), status: "dead", limit: 1 }),
    ]);
    return { ...page, dead: dead.total };
  });
  const narrow = (name: string) => (value: string) => setParams({ [name]: value, before: undefined });
  const titles = () => Object.fromEntries((destinations.value() ?? []).map((each) => [each.id, titleOf(each)]));
  const retryDead = () =>
    attempt("retry them", async () => {
      const { retried } = await news.after(delivery.retryDead({ destination_id: params.destination }));
      toast(`Trying ${counted(retried, "request")} again`);
    });

  return (
    <section aria-label="Deliveries" class="flex flex-col gap-4 pt-5">
      <div class="flex flex-wrap items-end gap-3">
        <SelectField
          label="Status"
          class="w-32"
          options={{ "": "Any", ...STATUS_NAMES }}
          value={params.status ?? ""}
          onValue={narrow("status")}
        />
        <SelectField
          label="Destination"
          class="w-52"
          options={{ "": "Any", ...titles() }}
          value={params.destination ?? ""}
          onValue={narrow("destination")}
        />
        <Show when={params.request}>
          <Button icon="close" class="h-8" onClick={() => narrow("request")("")}>
            Only request #{params.request}
          </Button>
        </Show>
        <Show when={!params.request && load.value()?.dead}>
          {(dead) => (
            <Button class="ml-auto h-8" onClick={retryDead}>
              Retry {figure(dead())} dead
            </Button>
          )}
        </Show>
      </div>
      <Loaded load={load} doing="load the deliveries">
        {(page) => (
          <>
            <Rows
              each={page().items}
              empty={
                destinations.value()?.length === 0
                  ? "Add a destination, and each request sent to it shows here."
                  : "No deliveries to show."
              }
            >
              {(each) => <DeliveryRow delivery={each()} />}
            </Rows>
            <Pager page={page()} />
          </>
        )}
      </Loaded>
    </section>
  );
}
