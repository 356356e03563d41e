import type { JSX } from "solid-js";
import type { RequestSummary } from "../../core/wire/request.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { DriftFlag } from "../shape/drift-note.tsx";
import { VerdictMark } from "../signatures/verdict.tsx";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { byteSize } from "../ui/format.ts";
import { PlainText } from "../ui/plain-text.tsx";
import { Time } from "../ui/time.tsx";
import { attempt } from "../ui/toasts.tsx";
import { useInbox } from "./inbox.ts";
import { MethodBadge } from "./method-badge.tsx";
import { ReplyBadge } from "./reply-note.tsx";

export const ENTRY_HEIGHT_PX = 60;

export function RequestEntry(props: { request: RequestSummary }): JSX.Element {
  const { request } = props;
  const { feed, selection } = useInbox();
  const { endpoint } = useEndpoint();
  const blank = request.body_size === 0 ? "No body" : byteSize(request.body_size);
  return (
    <div class="group relative">
      <button
        type="button"
        aria-current={selection.seq() === request.seq}
        onClick={() => selection.pin(request.seq)}
        class="flex h-15 w-full flex-col justify-center gap-1 border-b pr-3 pl-3 text-left group-hover:bg-hover aria-[current=true]:bg-chosen aria-[current=true]:shadow-[inset_2px_0_var(--color-ink)]"
      >
        <span class="flex w-full items-center gap-2">
          <MethodBadge method={request.method} /> <Time at={request.received_at} />{" "}
          <span class="flex-1 truncate font-medium">
            <PlainText
              text={request.event_type ?? (request.handshake && "handshake") ?? request.path.replace(/^\/$/, "")}
            />
          </span>{" "}
          <span class="text-muted text-xs tabular-nums">#{request.seq}</span>
        </span>{" "}
        <span class="flex w-full items-center gap-1.5 pr-6">
          <span class="code flex-1 truncate text-muted">
            <PlainText text={request.preview || blank} />
          </span>{" "}
          {request.duplicate_of !== null && <Badge tone="plain">duplicate</Badge>} <VerdictMark request={request} />{" "}
          <DriftFlag drift={request.drift} /> <ReplyBadge request={request} />
        </span>
      </button>
      <Button
        look="quiet"
        icon="close"
        data-deletes
        hidden={endpoint().role === "viewer"}
        label={`Delete request ${request.seq}`}
        class="on-hover absolute right-1 bottom-1"
        onClick={() => attempt(`delete request #${request.seq}`, () => feed.remove(request.seq))}
      />
    </div>
  );
}
