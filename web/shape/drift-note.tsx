import { For, type JSX, Show } from "solid-js";
import type { RequestSummary } from "../../core/wire/request.ts";
import { ChangeLine } from "../diff/change-line.tsx";
import { Disclosure } from "../ui/disclosure.tsx";
import { Icon } from "../ui/icon.tsx";
import { PlainText } from "../ui/plain-text.tsx";

type Drift = RequestSummary["drift"][number];

const TYPES = { added: "added", dropped: "removed", retyped: "changed" } as const;

function driftText({ change, was = [], now = [] }: Drift): string {
  if (change === "added") return `never seen before${now.length > 0 ? `: ${now.join(" or ")}` : ""}`;
  return change === "dropped"
    ? "missing, and was always there"
    : `${now.join(" or ")}, and was always ${was.join(" or ")}`;
}

export function DriftFlag(props: { drift: Drift[] }): JSX.Element {
  return (
    <Show when={props.drift.length > 0}>
      <span
        role="img"
        aria-label="Shape drift"
        title="Its shape differs from earlier requests of its type"
        class="text-orange"
      >
        <Icon name="drift" />
      </span>
    </Show>
  );
}

/** How a request departs from the shape that its event type had when it arrived. */
export function DriftNote(props: { drift: Drift[] }): JSX.Element {
  const note = (
    <span class="flex items-center gap-1.5">
      <DriftFlag drift={props.drift} />
      <span class="truncate">{props.drift.map(({ change, path }) => `${path || "body"} ${change}`).join(", ")}</span>
    </span>
  );
  return (
    <Show when={props.drift.length > 0}>
      <Disclosure name="shape drift" note={note}>
        <For each={props.drift}>
          {(drift) => (
            <ChangeLine type={TYPES[drift.change]} name={<PlainText text={drift.path || "(whole body)"} />}>
              <span class="font-sans text-sm">{driftText(drift)}</span>
            </ChangeLine>
          )}
        </For>
      </Disclosure>
    </Show>
  );
}
