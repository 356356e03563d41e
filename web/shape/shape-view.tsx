import { createMemo, createSignal, For, type JSX, Show } from "solid-js";
import { toJsonSchema } from "../../core/shapes/json-schema.ts";
import { toTypeScript } from "../../core/shapes/typescript.ts";
import type { Shape } from "../../core/wire/shape.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useInbox } from "../requests/inbox.ts";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";
import { Dialog } from "../ui/dialog.tsx";
import { download } from "../ui/download.ts";
import { counted } from "../ui/format.ts";
import { Icon } from "../ui/icon.tsx";
import { createLoad, Loaded } from "../ui/load.tsx";
import { Menu, MenuItem, MenuRule } from "../ui/menu.tsx";
import { Notice, Remark } from "../ui/notice.tsx";
import { createThrottled } from "../ui/throttled.ts";
import { attempt } from "../ui/toasts.tsx";
import { ShapeFields } from "./shape-fields.tsx";

const FOLLOW_EVERY_MS = 1000;
const EXPORTS = [
  {
    name: "JSON Schema",
    extension: "schema.json",
    write: (shape: Shape) => `${JSON.stringify(toJsonSchema(shape), null, 2)}\n`,
  },
  { name: "TypeScript types", extension: "ts", write: toTypeScript },
];

/** Shows the shape of `eventType`, the selected request's, until another is picked. */
export default function ShapeView(props: { eventType: string | null }): JSX.Element {
  const { client } = useEndpoint();
  const { feed } = useInbox();
  const shapes = createLoad(
    createThrottled(
      createMemo(() => feed.items()[0]?.seq),
      FOLLOW_EVERY_MS,
    ),
    client.shapes,
  );
  const [picked, setPicked] = createSignal<Shape>();
  const [forgetting, setForgetting] = createSignal(false);
  const shapeIn = (all: Shape[]) =>
    all.find(({ event_type }) => event_type === (picked() ?? { event_type: props.eventType }).event_type) ?? all[0];
  const forget = () => attempt("forget the shapes", () => client.forgetShapes().then(shapes.retry));
  const nothing = () => (
    <Notice title="No shape yet">Shapes are learned from the fields of the requests that arrive.</Notice>
  );

  return (
    <Loaded load={shapes} doing="load the shapes">
      {(all) => (
        <Show when={shapeIn(all())} fallback={nothing()}>
          {(shape) => (
            <>
              <div class="flex shrink-0 flex-wrap items-center gap-2 border-b px-3 py-2">
                <select
                  aria-label="Event type"
                  class="field h-7 max-w-full font-medium"
                  onChange={({ target }) => setPicked(all()[target.selectedIndex])}
                >
                  <For each={all()}>
                    {(each) => <option selected={each === shape()}>{each.event_type ?? "No event type"}</option>}
                  </For>
                </select>
                <span class="mr-auto text-muted">Learned from {counted(shape().count, "request")}</span>
                <Button look="quiet" onClick={() => setForgetting(true)}>
                  Start again
                </Button>
                <ExportMenu shape={shape()} />
              </div>
              <ShapeFields fields={shape().fields} />
              <Show when={shape().truncated}>
                <Remark>This event type has more fields than are learned.</Remark>
              </Show>
              <Show when={forgetting()}>
                <Dialog
                  title="Forget every shape?"
                  action={{ name: "Forget", run: forget }}
                  onClose={() => setForgetting(false)}
                >
                  <p class="text-muted">They are learned afresh from the next requests. The requests stay.</p>
                </Dialog>
              </Show>
            </>
          )}
        </Show>
      )}
    </Loaded>
  );
}

function ExportMenu(props: { shape: Shape }): JSX.Element {
  const filename = (extension: string) =>
    `${(props.shape.event_type ?? "request").replace(/[^\w.-]+/g, "-")}.${extension}`;
  return (
    <Menu label="Export" button={{ children: ["Export", <Icon name="down" class="text-muted" />] }}>
      <For each={EXPORTS}>
        {({ name, write }) => <MenuItem onSelect={() => copy(write(props.shape))}>Copy {name}</MenuItem>}
      </For>
      <MenuRule />
      <For each={EXPORTS}>
        {({ name, extension, write }) => (
          <MenuItem onSelect={() => download([write(props.shape)], filename(extension))}>Download {name}</MenuItem>
        )}
      </For>
    </Menu>
  );
}
