import { createMemo, type JSX, lazy, Match, Show, Switch } from "solid-js";
import type { ApiError } from "../../core/client/api-error.ts";
import { DeliveryNote } from "../delivery/delivery-note.tsx";
import { DetailView } from "../detail/detail-view.tsx";
import { DiffView } from "../diff/diff-view.tsx";
import { ReplayButton } from "../replay/replay-button.tsx";
import { DriftNote } from "../shape/drift-note.tsx";
import { HandshakeNote, VerdictMark, VerdictNote } from "../signatures/verdict.tsx";
import { Button } from "../ui/button.tsx";
import { Loaded } from "../ui/load.tsx";
import { Notice } from "../ui/notice.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { Tabs } from "../ui/tabs.tsx";
import { Time } from "../ui/time.tsx";
import { CopyMenu } from "./copy-menu.tsx";
import { DuplicateNote } from "./duplicate-note.tsx";
import { useInbox } from "./inbox.ts";
import { MethodBadge } from "./method-badge.tsx";
import { ReplyNote } from "./reply-note.tsx";
import { VIEWS } from "./selection.ts";
import { createShown, type Shown } from "./shown.ts";

const HistoryView = lazy(() => import("../history/history-view.tsx"));
const ShapeView = lazy(() => import("../shape/shape-view.tsx"));

export function Panel(props: { seq: number }): JSX.Element {
  const { selection } = useInbox();
  const shown = createShown(() => props.seq);
  const isMissing = () => (shown.error() as ApiError | undefined)?.code === "request_not_found";
  const missing = () => (
    <Notice
      title={`There is no request #${props.seq}`}
      actions={<Button onClick={selection.unpin}>Show the latest</Button>}
    >
      It was deleted, or has not arrived.
    </Notice>
  );
  return (
    <section aria-label="Selected request" class="flex min-h-0 min-w-0 flex-col max-md:h-dvh md:flex-1">
      <Show when={!isMissing()} fallback={missing()}>
        <Loaded load={shown} doing="load the request">
          {(value) => <ShownRequest shown={value()} />}
        </Loaded>
      </Show>
    </section>
  );
}

function ShownRequest(props: { shown: Shown }): JSX.Element {
  const { feed, selection } = useInbox();
  const request = createMemo(() => props.shown.current.request);
  const answered = () => feed.replies.of(request()).response_status;
  const view = () => selection.view() ?? (props.shown.baseline ? "Diff" : "Detail");
  return (
    <>
      <div class="flex min-h-11 shrink-0 flex-wrap items-center gap-x-1.5 sm:gap-x-2.5 gap-y-2 border-b py-1.5 pr-3 pl-4">
        <h2 class="flex min-w-0 flex-1 basis-64 items-center gap-2.5">
          <MethodBadge method={request().method} /> <span class="font-semibold tabular-nums">#{request().seq}</span>{" "}
          <Time at={request().received_at} class="text-muted" />{" "}
          <span class="truncate font-medium empty:hidden">
            <Show when={request().event_type}>{(type) => <PlainText text={type()} />}</Show>
          </span>{" "}
          <span class="text-muted empty:hidden max-xl:hidden">{request().provider}</span>{" "}
          <Show when={request().signature.status === "valid"}>
            <VerdictMark request={request()} worded />
          </Show>{" "}
          <Show when={answered() !== 200}>
            <span class="shrink-0 text-muted">Answered {answered()}</span>
          </Show>{" "}
          <span class="code truncate text-muted" title={request().path}>
            {request().path}
          </span>
        </h2>
        <Tabs label="View" options={VIEWS} value={view()} onChange={selection.setView} />
        <ReplayButton request={request()} />
        <CopyMenu request={request()} baseline={props.shown.baseline} />
      </div>
      <div role="tabpanel" aria-label={view()} class="flex min-h-0 flex-1 flex-col">
        <Show when={view() === "Diff" || view() === "Detail"}>
          <VerdictNote request={request()} />
          <HandshakeNote request={request()} />
          <DuplicateNote request={request()} />
          <DriftNote drift={request().drift} />
          <DeliveryNote seq={request().seq} />
          <ReplyNote request={request()} />
        </Show>
        <Switch>
          <Match when={view() === "Diff"}>
            <DiffView shown={props.shown} />
          </Match>
          <Match when={view() === "Detail"}>
            <DetailView request={request()} />
          </Match>
          <Match when={view() === "History"}>
            <HistoryView eventType={request().event_type} />
          </Match>
          <Match when={view() === "Shape"}>
            <ShapeView eventType={request().event_type} />
          </Match>
        </Switch>
      </div>
    </>
  );
}
