import { type JSX, Show } from "solid-js";
import { MAX_RELAYED_BODY_BYTES } from "../../core/wire/limits.ts";
import { useSession } from "../account/session.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { createDraft } from "../ui/draft.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { byteSize, counted, dateTime, figure } from "../ui/format.ts";
import { Section } from "./section.tsx";

const STORAGES = { server: "On the server", browser: "In the browser alone" };
const HOUR_SECONDS = 3600;
const GIVEN_UP = `The server only relays, up to ${byteSize(MAX_RELAYED_BODY_BYTES)} a body. There is no catching up: while nobody is connected, senders get 503. There is no delivery and no replay.`;

export function LimitsSection(): JSX.Element {
  const { endpoint, change } = useEndpoint();
  const { standing } = useSession();
  const ceilings = () => standing()?.ceilings;
  const saved = endpoint();
  const hours = () => String(endpoint().ttl_seconds ? (endpoint().ttl_seconds as number) / HOUR_SECONDS : "");
  const { draft, bind } = createDraft({
    storage: saved.storage,
    days: String(saved.retention_days),
    count: String(saved.max_requests),
    rate: String(saved.rate_limit_per_minute ?? ""),
    hours: hours(),
    prefix: saved.path_prefix ?? "",
  });

  const save = () =>
    change({
      storage: draft.storage,
      retention_days: Number(draft.days),
      max_requests: Number(draft.count),
      rate_limit_per_minute: Number(draft.rate) || null,
      path_prefix: draft.prefix.trim() || null,
      // Setting it starts the lifetime afresh.
      ...(draft.hours !== hours() && { ttl_seconds: Math.round(Number(draft.hours) * HOUR_SECONDS) || null }),
    });

  function held(): string {
    const most = ceilings()?.stored_bytes;
    return `It holds ${counted(endpoint().request_count, "request")}, ${byteSize(endpoint().stored_bytes)}${most ? ` of ${byteSize(most)}` : ""}.`;
  }

  return (
    <Section
      title="Storage and limits"
      about="The oldest requests go first, but never one that is still to be delivered."
      save={save}
    >
      <SelectField
        label="Keep requests"
        options={STORAGES}
        hint={draft.storage === "browser" ? GIVEN_UP : held()}
        {...bind("storage")}
      />
      <div class="grid grid-cols-2 gap-4">
        <TextField
          label="For how many days"
          type="number"
          required
          min="1"
          max={ceilings()?.retention_days}
          {...bind("days")}
        />
        <TextField
          label="How many at most"
          type="number"
          required
          min="1"
          max={ceilings()?.max_requests}
          {...bind("count")}
        />
        <TextField
          label="Requests a minute"
          type="number"
          min="1"
          max={ceilings()?.rate_limit_per_minute ?? undefined}
          placeholder={
            ceilings()?.rate_limit_per_minute ? figure(ceilings()?.rate_limit_per_minute as number) : "No limit"
          }
          hint="Senders past it get 429."
          {...bind("rate")}
        />
        <TextField
          label="Expire after, in hours"
          type="number"
          min="0.01"
          step="any"
          placeholder="Never"
          hint={
            <Show when={endpoint().expires_at} fallback="Counted from when you change it.">
              {(at) => <>It expires on {dateTime(at())}.</>}
            </Show>
          }
          {...bind("hours")}
        />
      </div>
      <TextField
        label="Path prefix"
        placeholder="Any path"
        hint="With one, such as /orders, any other sub-path gets 404."
        {...bind("prefix")}
      />
    </Section>
  );
}
