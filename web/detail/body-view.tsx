import { createMemo, createSignal, type JSX, Show } from "solid-js";
import { fromPages } from "../../core/view/paged.ts";
import type { Presentation } from "../../core/view/presentation.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { byteSize } from "../ui/format.ts";
import { Notice, Remark } from "../ui/notice.tsx";
import { Tabs } from "../ui/tabs.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";
import { FieldRow } from "./field-row.tsx";
import { HexView } from "./hex-view.tsx";
import { ListingView } from "./listing-view.tsx";
import { PartsView } from "./parts-view.tsx";
import { TreeView } from "./tree-view.tsx";

interface Body {
  request: CapturedRequest;
  bytes: Uint8Array;
  presentation: Presentation;
}

/** The ways a body can be shown, best first. Each gives nothing for a body that it does not suit. */
const FORMATS: Record<string, (body: Body) => (() => JSX.Element) | undefined> = {
  Pretty: ({ presentation: { pretty, kind } }) =>
    pretty && (() => <ListingView listing={pretty} language={kind === "json" ? "json" : "xml"} />),
  Tree: ({ presentation: { kind, text } }) => (kind === "json" ? () => <TreeView json={text as string} /> : undefined),
  Table: ({ presentation: { fields } }) =>
    fields &&
    (() => (
      <VirtualRows label="Form fields" rows={fromPages(fields)} rowHeight={24} class="flex-1 py-2">
        {([name, value]) => <FieldRow name={name} value={value} />}
      </VirtualRows>
    )),
  Parts: ({ presentation: { parts } }) => parts && (() => <PartsView parts={parts} />),
  Raw: ({ presentation: { raw } }) => raw && (() => <ListingView listing={raw} />),
  Hex:
    ({ bytes }) =>
    () => <HexView bytes={bytes} />,
};

export function BodyView(props: { body: Body }): JSX.Element {
  const [chosen, setChosen] = createSignal("");
  const formats = createMemo(() => Object.keys(FORMATS).filter((name) => FORMATS[name]?.(props.body)));
  const format = createMemo(() => (formats().includes(chosen()) ? chosen() : (formats()[0] as string)));

  function facts(): string {
    const { headers, body_size } = props.body.request;
    const encoding = headers["content-encoding"];
    const size = byteSize(body_size) + (encoding ? ` as ${encoding}` : "");
    return `${headers["content-type"] ?? "No content type"} · ${size}`;
  }

  return (
    <Show
      when={props.body.request.body_size > 0}
      fallback={<Notice title="No body">This request came without one.</Notice>}
    >
      <div class="flex h-11 shrink-0 items-center gap-3 border-b px-3">
        <Tabs label="Body format" options={formats()} value={format()} onChange={setChosen} />
        <span class="ml-auto truncate text-muted" title={facts()}>
          {facts()}
        </span>
      </div>
      <Show when={props.body.request.body_error}>{(error) => <Remark>{error()}</Remark>}</Show>
      <Show when={FORMATS[format()]?.(props.body)} keyed>
        {(View) => <View />}
      </Show>
    </Show>
  );
}
