import { createSignal, For, type JSX, Match, Show, Switch } from "solid-js";
import type { DeliveryStatus } from "../../core/wire/delivery.ts";
import type { Destination } from "../../core/wire/destination.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { Check } from "../ui/check.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { clockTime, figure } from "../ui/format.ts";
import { Menu, MenuItem } from "../ui/menu.tsx";
import { Row } from "../ui/rows.tsx";
import { attempt } from "../ui/toasts.tsx";
import { DestinationDialog } from "./destination-dialog.tsx";
import { titleOf } from "./status.tsx";

const DAY_SECONDS = 24 * 60 * 60;
const STATUSES: DeliveryStatus[] = ["delivered", "queued", "sending", "retrying", "dead"];

export function DestinationRow(props: { destination: Destination; onSecret(secret: string): void }): JSX.Element {
  const { delivery, news } = useEndpoint();
  const { id } = props.destination;
  const [dialog, setDialog] = createSignal<"change" | "rotate" | "delete">();
  const [overlap, setOverlap] = createSignal(true);
  const close = () => setDialog();
  const pause = (paused: boolean) =>
    attempt(paused ? "pause it" : "resume it", () => news.after(delivery.changeDestination(id, { paused })));

  async function rotate(): Promise<void> {
    const { secret } = await delivery.rotateSecret(id, { overlap_seconds: overlap() ? DAY_SECONDS : 0 });
    close();
    props.onSecret(secret);
  }

  const title = (
    <>
      <span class="truncate">{titleOf(props.destination)}</span>
      <Show when={props.destination.paused}>
        <Badge tone="warning">Paused</Badge>
      </Show>
      <Show when={props.destination.breaker.state !== "closed"}>
        <Badge tone="bad">Breaker open</Badge>
      </Show>
    </>
  );
  const actions = (
    <>
      <Button onClick={() => pause(!props.destination.paused)}>{props.destination.paused ? "Resume" : "Pause"}</Button>
      <Button onClick={() => setDialog("change")}>Change</Button>
      <Menu
        label="Destination"
        button={{ look: "quiet", icon: "more", label: `More for ${titleOf(props.destination)}` }}
      >
        <MenuItem onSelect={() => setDialog("rotate")}>Rotate the secret…</MenuItem>
        <MenuItem onSelect={() => setDialog("delete")}>Delete…</MenuItem>
      </Menu>
    </>
  );
  return (
    <>
      <Row title={title} actions={actions}>
        <p class="code truncate text-muted">
          {props.destination.method} {props.destination.url}
        </p>
        <Facts destination={props.destination} />
      </Row>
      <Switch>
        <Match when={dialog() === "change"}>
          <DestinationDialog
            saved={props.destination}
            save={(settings) => news.after(delivery.changeDestination(id, settings))}
            onClose={close}
          />
        </Match>
        <Match when={dialog() === "rotate"}>
          <FormDialog title="Rotate the secret" action="Rotate it" submit={rotate} onClose={close}>
            <p class="text-muted">Deliveries are signed with a new secret from now on.</p>
            <Check checked={overlap()} onChange={setOverlap}>
              Sign with the old one too, for 24 hours
            </Check>
          </FormDialog>
        </Match>
        <Match when={dialog() === "delete"}>
          <FormDialog
            title={`Delete ${titleOf(props.destination)}?`}
            action="Delete it"
            danger
            submit={() => news.after(delivery.deleteDestination(id))}
            onClose={close}
          >
            <p class="text-muted">Its deliveries go too, sent or not. The requests stay.</p>
          </FormDialog>
        </Match>
      </Switch>
    </>
  );
}

function Facts(props: { destination: Destination }): JSX.Element {
  const { endpoint } = useEndpoint();
  const traits = () => {
    const { filter, transform, ordered } = props.destination;
    return [filter && "filtered", transform && "transformed", ordered && "in order"].filter(Boolean).join(", ");
  };
  return (
    <p class="flex flex-wrap gap-x-3 text-muted">
      <For
        each={STATUSES.filter((status) => props.destination.deliveries[status] > 0)}
        fallback={<span>Nothing sent yet</span>}
      >
        {(status) => (
          <a
            href={`/${endpoint().slug}/deliveries?status=${status}&destination=${props.destination.id}`}
            class={`underline decoration-edge underline-offset-4 hover:decoration-current ${status === "dead" ? "text-red" : "text-ink"}`}
          >
            {figure(props.destination.deliveries[status])} {status}
          </a>
        )}
      </For>{" "}
      <span class="empty:hidden">{traits()}</span>{" "}
      <Show when={!props.destination.paused && props.destination.breaker.probe_at}>
        {(at) => (
          <span>
            {props.destination.breaker.failures} failures in a row; next probe from {clockTime(at())}
          </span>
        )}
      </Show>
    </p>
  );
}
