import { For, type JSX, Show } from "solid-js";
import type { Alert, AlertType, Channel } from "../../core/wire/alert.ts";
import { ALERT_TYPES, DEFAULT_COOLDOWN_MINUTES } from "../../core/wire/alert-types.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Check } from "../ui/check.tsx";
import { createDraft, numberOrDefault } from "../ui/draft.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";

const TITLES = Object.fromEntries(Object.entries(ALERT_TYPES).map(([type, { title }]) => [type, title])) as Record<
  AlertType,
  string
>;

function limitsOf({
  threshold,
  window_minutes,
}: {
  threshold: number;
  window_minutes?: number;
}): Record<"threshold" | "window", string> {
  return { threshold: String(threshold), window: String(window_minutes ?? "") };
}

export function AlertDialog(props: { saved?: Alert; channels: Channel[]; onClose(): void }): JSX.Element {
  const { monitor, news } = useEndpoint();
  const { saved } = props;
  const { draft, edit, bind } = createDraft({
    type: saved?.type ?? "incident_opened",
    name: saved?.name ?? "",
    ...limitsOf(saved ?? ALERT_TYPES.incident_opened),
    cooldown: String(saved?.cooldown_minutes ?? DEFAULT_COOLDOWN_MINUTES),
    channelIds: saved?.channel_ids ?? null,
    enabled: saved?.enabled ?? true,
  });
  const kind = () => ALERT_TYPES[draft.type];

  function save(): Promise<unknown> {
    const settings = {
      name: draft.name.trim() || null,
      threshold: Number(draft.threshold),
      window_minutes: kind().window_minutes && numberOrDefault(draft.window),
      cooldown_minutes: Number(draft.cooldown),
      channel_ids: draft.channelIds,
      enabled: draft.enabled,
    };
    return news.after(
      saved ? monitor.changeAlert(saved.id, settings) : monitor.addAlert({ ...settings, type: draft.type }),
    );
  }

  return (
    <FormDialog
      title={saved ? kind().title : "Add a rule"}
      action={saved ? "Save" : "Add it"}
      submit={save}
      onClose={props.onClose}
    >
      <Show when={!saved}>
        <SelectField
          label="Watch for"
          options={TITLES}
          value={draft.type}
          onValue={(type) => edit({ type, ...limitsOf(ALERT_TYPES[type]) })}
        />
      </Show>
      <TextField
        label={`${kind().measure}${kind().unit && `, in ${kind().unit}`}`}
        hint="It fires at this value or above."
        type="number"
        required
        step="any"
        min="0"
        {...bind("threshold")}
      />
      <div class="grid auto-cols-fr grid-flow-col gap-3">
        <Show when={kind().window_minutes}>
          <TextField label="Window, in minutes" type="number" required min="5" {...bind("window")} />
        </Show>
        <TextField label="Cooldown, in minutes" type="number" required min="0" {...bind("cooldown")} />
      </div>
      <TextField label="Name" maxlength="100" placeholder="Optional" {...bind("name")} />
      <div>
        <Check checked={draft.enabled} onChange={(enabled) => edit({ enabled })}>
          Enabled
        </Check>
        <Check checked={draft.channelIds === null} onChange={(all) => edit({ channelIds: all ? null : [] })}>
          Tell every channel
        </Check>
        <Show when={draft.channelIds}>
          {(ids) => (
            <div class="pl-5">
              <For each={props.channels}>
                {({ id, url, to }) => (
                  <Check
                    checked={ids().includes(id)}
                    onChange={(on) => edit({ channelIds: on ? [...ids(), id] : ids().filter((other) => other !== id) })}
                  >
                    {url ?? to}
                  </Check>
                )}
              </For>
            </div>
          )}
        </Show>
      </div>
    </FormDialog>
  );
}
