import { type JSX, Show } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { counted, dateTime, figure } from "../ui/format.ts";

/** What becomes of the requests in the list. */
export function RetentionNote(): JSX.Element {
  const { endpoint } = useEndpoint();
  return (
    <p
      class="shrink-0 border-t px-3 py-1.5 text-muted text-xs/5"
      classList={{ "max-md:hidden": endpoint().storage === "server" }}
    >
      <Show when={endpoint().storage === "browser"} fallback="Kept">
        Kept in this browser alone,
      </Show>{" "}
      for {counted(endpoint().retention_days, "day")}, up to {figure(endpoint().max_requests)}.
      <Show when={endpoint().storage === "browser"}> With nobody connected, senders get 503.</Show>
      <Show when={endpoint().expires_at}>
        {(at) => (
          <span class="block">
            {" "}
            Expires {dateTime(at()).slice(0, -3)}
            {endpoint().ttl_seconds === null && " if unused"}.
          </span>
        )}
      </Show>
    </p>
  );
}
