import { createSignal, type JSX, Show } from "solid-js";
import type { Alert, Channel } from "../../core/wire/alert.ts";
import { ALERT_TYPES } from "../../core/wire/alert-types.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { clockTime, counted, figure } from "../ui/format.ts";
import { Loaded } from "../ui/load.tsx";
import { Part } from "../ui/page.tsx";
import { Row, Rows } from "../ui/rows.tsx";
import { attempt } from "../ui/toasts.tsx";
import { AlertDialog } from "./alert-dialog.tsx";
import { Channels } from "./channels.tsx";

export function Alerts(): JSX.Element {
  const { monitor, news } = useEndpoint();
  const [adding, setAdding] = createSignal(false);
  const load = news.load(
    ["alert.updated"],
    () => null,
    async () => {
      const [alerts, channels] = await Promise.all([monitor.alerts(), monitor.channels()]);
      return { alerts, channels };
    },
  );
  return (
    <Loaded load={load} doing="load the alerts">
      {(loaded) => (
        <>
          <Part
            titled
            name="Rules"
            about="Each is checked every 5 minutes, and tells its channels when it fires and when it resolves."
            actions={
              <Button icon="plus" onClick={() => setAdding(true)}>
                Add a rule
              </Button>
            }
          >
            <Rows each={loaded().alerts} empty="No rules yet.">
              {(alert) => <AlertRow alert={alert()} channels={loaded().channels} />}
            </Rows>
            <Show when={adding()}>
              <AlertDialog channels={loaded().channels} onClose={() => setAdding(false)} />
            </Show>
          </Part>
          <Channels channels={loaded().channels} />
        </>
      )}
    </Loaded>
  );
}

function describe({ type, threshold, window_minutes, value, evaluated_at }: Alert): string {
  const kind = ALERT_TYPES[type];
  const amount = (count: number) => `${figure(Math.round(count * 10) / 10)}${kind.unit.replace("ms", " ms")}`;
  const window = kind.window_minutes ? ` in ${counted(window_minutes, "minute")}` : "";
  const last = evaluated_at
    ? ` The check at ${clockTime(evaluated_at)} found ${value === null ? "too little to go by" : amount(value)}.`
    : "";
  return `${kind.measure}: fires at ${amount(threshold)} or more${window}.${last}`;
}

function AlertRow(props: { alert: Alert; channels: Channel[] }): JSX.Element {
  const { monitor, news } = useEndpoint();
  const [changing, setChanging] = createSignal(false);
  const name = () => props.alert.name || ALERT_TYPES[props.alert.type].title;
  const title = (
    <>
      <span class="truncate">{name()}</span>
      <Show when={props.alert.state === "firing"}>
        <Badge tone="bad">Firing</Badge>
      </Show>
      <Show when={!props.alert.enabled}>
        <Badge tone="plain">Off</Badge>
      </Show>
      <Show when={(props.alert.channel_ids ?? props.channels).length === 0}>
        <Badge tone="warning">No channel</Badge>
      </Show>
    </>
  );
  const actions = (
    <>
      <Button onClick={() => setChanging(true)}>Change</Button>
      <Button
        look="quiet"
        icon="close"
        label={`Delete ${name()}`}
        onClick={() => attempt("delete the rule", () => news.after(monitor.deleteAlert(props.alert.id)))}
      />
    </>
  );
  return (
    <Row title={title} actions={actions}>
      <p class="text-muted">{describe(props.alert)}</p>
      <Show when={changing()}>
        <AlertDialog saved={props.alert} channels={props.channels} onClose={() => setChanging(false)} />
      </Show>
    </Row>
  );
}
