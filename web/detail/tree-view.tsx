import { createMemo, createSignal, type JSX, Show } from "solid-js";
import { readJson } from "../../core/json/parse.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import type { JsonValue } from "../../core/json/value.ts";
import { clip } from "../../core/view/marks.ts";
import { pathOf, plantTree, sizeOf, type TreeNode, visibleNodes } from "../../core/view/tree.ts";
import { valueText } from "../../core/view/value-text.ts";
import { TrackButton } from "../history/track-button.tsx";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";
import { counted } from "../ui/format.ts";
import { Icon } from "../ui/icon.tsx";
import { indent } from "../ui/indent.ts";
import { PlainText } from "../ui/plain-text.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";

const MAX_SHOWN_LENGTH = 300;

export function TreeView(props: { json: string }): JSX.Element {
  const root = createMemo(() => plantTree(readJson(props.json, { verbatim: true }) as JsonValue));
  const [toggled, setToggled] = createSignal(undefined, { equals: false });
  const rows = createMemo(() => toggled() ?? visibleNodes(root()));

  return (
    <VirtualRows label="Body tree" rows={rows()} rowHeight={24} class="code flex-1 py-2">
      {(node) => <TreeRow node={node} onToggle={() => setToggled()} />}
    </VirtualRows>
  );
}

function TreeRow(props: { node: TreeNode; onToggle(): void }): JSX.Element {
  const { node } = props;
  const [open, setOpen] = createSignal(node.open);
  const size = sizeOf(node.value);
  const path = pathOf(node);
  const name = <PlainText text={clip(String(node.step ?? "body"), MAX_SHOWN_LENGTH)} />;

  function toggle(): void {
    node.open = setOpen(!open());
    props.onToggle();
  }

  const leaf = () => (
    <span class="flex min-w-0 gap-2 pl-4.5">
      <span class="max-w-[40ch] shrink-0 truncate text-muted">{name}</span>{" "}
      <span class="overflow-hidden text-ellipsis whitespace-pre">
        <PlainText text={clip(stringifyJson(node.value), MAX_SHOWN_LENGTH)} />
      </span>
    </span>
  );

  return (
    <div class="group px-3 hover:bg-pane">
      <div class="flex h-6 items-center" style={indent(node.depth)}>
        <Show when={size > 0} fallback={leaf()}>
          <button type="button" aria-expanded={open()} onClick={toggle} class="flex h-6 min-w-0 items-center gap-1">
            <Icon name={open() ? "down" : "right"} class="text-muted" />
            <span class="truncate font-semibold">{name}</span>{" "}
            <span class="ml-1 shrink-0 text-muted">
              {Array.isArray(node.value) ? `[${counted(size, "item")}]` : `{${counted(size, "key")}}`}
            </span>
          </button>
        </Show>
        <span class="on-hover ml-2 flex">
          <Button
            look="inline"
            icon="copy"
            label={`Copy value of ${path || "the body"}`}
            onClick={() => copy(valueText(node.value))}
          >
            <span class="max-md:hidden">value</span>
          </Button>
          <Show when={path}>
            <Button look="inline" label={`Copy path ${path}`} onClick={() => copy(path)}>
              path
            </Button>
            <TrackButton path={path} />
          </Show>
        </span>
      </div>
    </div>
  );
}
