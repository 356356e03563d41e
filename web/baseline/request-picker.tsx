import { createSignal, For, type JSX } from "solid-js";
import { endpointClient } from "../../core/client/client.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useRemembered } from "../endpoints/remembered.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { clockTime } from "../ui/format.ts";
import { createLoad, Loaded } from "../ui/load.tsx";
import type { Choice } from "./choice.ts";

/** Picks a request of any endpoint that this browser knows: a recent one from the list, or any by its number. */
export function RequestPicker(props: { onPick(choice: Choice): void; onClose(): void }): JSX.Element {
  const remembered = useRemembered();
  const [slug, setSlug] = createSignal(useEndpoint().endpoint().slug);
  const [seq, setSeq] = createSignal("");
  const recent = createLoad(slug, (slug) => endpointClient(remembered.connection(slug), slug).listSummaries());

  return (
    <Dialog
      title="Compare with any request"
      action={{ name: "Compare", run: () => props.onPick({ slug: slug(), seq: Number(seq()) }) }}
      onClose={props.onClose}
    >
      <div class="flex gap-2">
        <select
          aria-label="Endpoint"
          class="field flex-1"
          onChange={({ target }) => [setSlug(target.value), setSeq("")]}
        >
          <For each={remembered.all()}>
            {(endpoint) => (
              <option value={endpoint.slug} selected={endpoint.slug === slug()}>
                {endpoint.name ?? endpoint.slug}
              </option>
            )}
          </For>
        </select>
        <input
          type="number"
          min="1"
          required
          aria-label="Request number"
          placeholder="Number"
          value={seq()}
          onInput={({ target }) => setSeq(target.value)}
          class="field w-28"
        />
      </div>
      <div class="flex h-56">
        <Loaded load={recent} doing="list its requests">
          {(page) => (
            <select
              aria-label="Recent requests"
              size="8"
              class="field h-full p-1"
              onChange={({ target }) => setSeq(target.value)}
            >
              <For each={page().items}>
                {(item) => (
                  <option
                    value={item.seq}
                    selected={String(item.seq) === seq()}
                    class="truncate rounded px-1.5 py-1 tabular-nums"
                  >
                    {`#${item.seq} · ${clockTime(item.received_at)} · ${item.event_type ?? `${item.method} ${item.preview}`}`}
                  </option>
                )}
              </For>
            </select>
          )}
        </Loaded>
      </div>
    </Dialog>
  );
}
