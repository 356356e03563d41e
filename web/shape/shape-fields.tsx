import { type JSX, Show } from "solid-js";
import type { Shape } from "../../core/wire/shape.ts";
import { TrackButton } from "../history/track-button.tsx";
import { RequestLink } from "../requests/request-link.tsx";
import { dateTime, figure } from "../ui/format.ts";
import { PlainText } from "../ui/plain-text.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";

const COLUMNS =
  "grid grid-cols-[minmax(0,1fr)_auto_auto] gap-x-3 px-4 lg:grid-cols-[minmax(0,1fr)_9rem_6.5rem_12.5rem]";

/** Never 0% or 100% unless it is so. */
function share(count: number, of: number): number {
  return count >= of ? 100 : Math.min(Math.max(Math.round((100 * count) / of), 1), 99);
}

export function ShapeFields(props: { fields: Shape["fields"] }): JSX.Element {
  return (
    <>
      <div aria-hidden="true" class={`${COLUMNS} shrink-0 border-b bg-pane py-1.5 text-muted max-lg:hidden`}>
        <span>Field</span>
        <span>Types</span>
        <span>Present</span>
        <span>First seen</span>
      </div>
      <VirtualRows label="Fields" rows={props.fields} rowHeight={29} class="flex-1">
        {({ path, types, count, parent_count, first_seq, first_seen_at }) => (
          <div class={`${COLUMNS} group items-start border-b py-1 hover:bg-pane`}>
            <span class="code wrapped max-lg:col-span-3">
              <PlainText text={path || "(whole body)"} />{" "}
              <Show when={path}>
                <span class="on-hover">
                  <TrackButton path={path} />
                </span>
              </Show>
            </span>{" "}
            <span class="code text-muted">{types.join(" | ")}</span>{" "}
            <span class="flex items-center gap-2 tabular-nums" title={`In ${figure(count)} of ${figure(parent_count)}`}>
              <span class="h-1 w-10 rounded-full bg-chosen">
                <span class="block h-full rounded-full bg-muted" style={{ width: `${share(count, parent_count)}%` }} />
              </span>
              <span class={count < parent_count ? "font-semibold" : "text-muted"}>{share(count, parent_count)}%</span>
            </span>{" "}
            <RequestLink seq={first_seq} class="text-muted tabular-nums hover:text-ink hover:underline">
              #{first_seq} <span class="max-lg:hidden">· {dateTime(first_seen_at)}</span>
            </RequestLink>
          </div>
        )}
      </VirtualRows>
    </>
  );
}
