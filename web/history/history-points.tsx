import { createEffect, createMemo, createSignal, type JSX, Show } from "solid-js";
import { chartOf, pointKey, pointText } from "../../core/view/history.ts";
import { clip, markDifferences } from "../../core/view/marks.ts";
import type { HistoryPoint } from "../../core/wire/history.ts";
import { Marked } from "../diff/marked.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useInbox } from "../requests/inbox.ts";
import { RequestLink } from "../requests/request-link.tsx";
import { createScan } from "../requests/scan.ts";
import { Failure } from "../ui/failure.tsx";
import { counted } from "../ui/format.ts";
import { Notice, Remark, Waiting } from "../ui/notice.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { Time } from "../ui/time.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";
import { HistoryChart } from "./history-chart.tsx";

const LOAD_AHEAD_ROWS = 30;
const CHARTED_POINTS = 300;
const MAX_VALUE_LENGTH = 200;

/** One path's values, newest first. It is drawn afresh for another path or event type. */
export function HistoryPoints(props: { path: string; eventType?: string; changesOnly: boolean }): JSX.Element {
  const { client } = useEndpoint();
  const { feed } = useInbox();
  const { path, eventType } = props;
  const scan = createScan(feed, (range) => client.history(path, { ...range, event_type: eventType }));
  const [lastDrawn, setLastDrawn] = createSignal(0);
  const chart = createMemo(() => chartOf(scan.items().slice(0, CHARTED_POINTS)));
  const rows = createMemo(() => {
    const keys = scan.items().map(pointKey);
    return scan.items().filter((_, at) => !props.changesOnly || keys[at] !== keys[at + 1]);
  });

  createEffect(() => {
    if (!scan.error() && lastDrawn() + LOAD_AHEAD_ROWS >= rows().length) void scan.loadOlder();
  });

  const nothing = () => (
    <Show when={!scan.hasMore()} fallback={scan.error() ? undefined : <Waiting>Reading the requests…</Waiting>}>
      <Notice title="No request has this path">Its values appear here as they arrive.</Notice>
    </Show>
  );

  return (
    <>
      <Show when={chart()}>{(shown) => <HistoryChart chart={shown()} />}</Show>
      <Show when={rows().length > 0} fallback={nothing()}>
        <VirtualRows
          label="Values"
          rows={rows()}
          rowHeight={32}
          class="flex-1"
          onRange={(_, last) => setLastDrawn(last)}
        >
          {(point, index) => <PointRow point={point} earlier={rows()[index() + 1]} />}
        </VirtualRows>
      </Show>
      <Show when={scan.inPart() > 0}>
        <Remark>Read only in part: {counted(scan.inPart(), "large request")}.</Remark>
      </Show>
      <Show when={scan.error()}>
        {(error) => <Failure doing="read the history" error={error()} retry={scan.refresh} />}
      </Show>
    </>
  );
}

function PointRow(props: { point: HistoryPoint; earlier?: HistoryPoint }): JSX.Element {
  const { selection } = useInbox();
  const { seq, received_at, event_type } = props.point;
  const text = pointText(props.point);
  const earlier = () => props.earlier ?? props.point;
  return (
    <RequestLink
      seq={seq}
      aria-current={selection.seq() === seq}
      class="grid min-h-8 grid-cols-[3rem_4.5rem_1rem_minmax(0,1fr)] items-baseline gap-x-2 border-b px-4 py-1.5 hover:bg-hover aria-[current=true]:bg-pane aria-[current=true]:shadow-[inset_2px_0_var(--color-ink)] md:grid-cols-[3rem_4.5rem_1rem_minmax(0,1fr)_auto]"
    >
      <span class="font-medium tabular-nums">#{seq}</span> <Time at={received_at} class="text-muted" />{" "}
      <Show
        when={pointKey(earlier()) !== pointKey(props.point)}
        fallback={
          <span class="code wrapped col-start-4 text-muted">
            <PlainText text={clip(text, MAX_VALUE_LENGTH)} />
          </span>
        }
      >
        <span role="img" aria-label="changed" class="code font-semibold text-yellow">
          ~
        </span>{" "}
        <span class="code wrapped">
          <Marked value={markDifferences(pointText(earlier()), text, MAX_VALUE_LENGTH)[1]} side="after" />
        </span>
      </Show>{" "}
      <span class="max-w-64 truncate text-muted max-md:hidden">
        <PlainText text={event_type ?? ""} />
      </span>
    </RequestLink>
  );
}
