import { createSignal, For, type JSX, Show } from "solid-js";
import { useInbox } from "../requests/inbox.ts";
import type { Shown } from "../requests/shown.ts";
import { Icon } from "../ui/icon.tsx";
import { Menu, MenuItem, MenuRule } from "../ui/menu.tsx";
import type { Candidates } from "./candidates.ts";
import type { Rule } from "./choice.ts";
import { RequestPicker } from "./request-picker.tsx";

const RULES: { rule: Rule; name: string; short: string }[] = [
  { rule: "previous", name: "The previous request", short: "previous" },
  { rule: "type", name: "Same event type", short: "same type" },
  { rule: "object", name: "Same object", short: "same object" },
];

const nameOf = (candidate: Candidates[Rule]) => (candidate ? `#${candidate.seq}` : candidate === null && "none");

export function BaselineMenu(props: { shown: Shown }): JSX.Element {
  const { baseline } = useInbox();
  const [picking, setPicking] = createSignal(false);
  const face = (
    <>
      <span class="max-w-56 truncate">
        <span class="font-normal text-muted">Compared with </span>
        {props.shown.baseline?.name ?? "nothing"}
      </span>{" "}
      <span class="font-normal text-muted">
        {props.shown.baseline && RULES.find(({ rule }) => rule === props.shown.used)?.short}
      </span>
      <Icon name="down" class="text-muted" />
    </>
  );

  return (
    <>
      <Menu label="Compare with" button={{ children: face }}>
        <For each={RULES}>
          {({ rule, name }) => (
            <MenuItem current={baseline.choice() === rule} onSelect={() => baseline.choose(rule)}>
              <Icon name="check" class={baseline.choice() === rule ? "" : "invisible"} />
              <span class="flex-1" title={rule === "object" ? props.shown.current.request.subject?.path : undefined}>
                {name}
              </span>{" "}
              <span class="text-muted">{nameOf(props.shown.candidates()[rule])}</span>
            </MenuItem>
          )}
        </For>
        <MenuRule />
        <MenuItem onSelect={() => setPicking(true)}>
          <Icon name="check" class={typeof baseline.choice() === "object" ? "" : "invisible"} />
          Any request…
        </MenuItem>
      </Menu>
      <Show when={picking()}>
        <RequestPicker onPick={baseline.choose} onClose={() => setPicking(false)} />
      </Show>
    </>
  );
}
