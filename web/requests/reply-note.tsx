import { type JSX, Show } from "solid-js";
import type { Reply, ReplySummary } from "../../core/wire/reply.ts";
import type { RequestSummary } from "../../core/wire/request.ts";
import { FieldRow } from "../detail/field-row.tsx";
import { ReplyView } from "../detail/reply-view.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { createDataMemo } from "../ui/data-memo.ts";
import { Disclosure } from "../ui/disclosure.tsx";
import { figure } from "../ui/format.ts";
import { createLoad, Loaded } from "../ui/load.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { useInbox } from "./inbox.ts";

/** The status with which the app answered a forwarded request. */
export function ReplyBadge(props: { request: RequestSummary }): JSX.Element {
  const { feed } = useInbox();
  const colour = ({ status }: ReplySummary) => ((status ?? 500) >= 400 ? "text-red" : "text-muted");
  return (
    <Show when={feed.replies.of(props.request).reply}>
      {(reply) => (
        <span title="The app's reply" class={`code shrink-0 ${colour(reply())}`}>
          → {reply().status ?? "none"}
        </span>
      )}
    </Show>
  );
}

export function ReplyNote(props: { request: RequestSummary }): JSX.Element {
  const { feed } = useInbox();
  const note = (reply: () => ReplySummary) => (
    <>
      <ReplyBadge request={props.request} />{" "}
      <PlainText text={reply().error ?? `in ${figure(Math.round(reply().duration_ms))} ms`} />
    </>
  );
  return (
    <Show when={feed.replies.of(props.request).reply}>
      {(reply) => (
        <Disclosure name="the app's reply" note={note(reply)}>
          <WholeReply seq={props.request.seq} summary={reply()} />
        </Disclosure>
      )}
    </Show>
  );
}

function WholeReply(props: { seq: number; summary: ReplySummary }): JSX.Element {
  const { client } = useEndpoint();
  const wanted = createDataMemo(() => ({ seq: props.seq, ...props.summary }));
  const load = createLoad(wanted, async ({ seq }) => (await client.getRequest(seq)).reply as Reply);
  return (
    <Loaded load={load} doing="load the reply">
      {(reply) => (
        <>
          <FieldRow name="Forwarded to" value={reply().target} />
          <ReplyView reply={reply()} />
        </>
      )}
    </Loaded>
  );
}
