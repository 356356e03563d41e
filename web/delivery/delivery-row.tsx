import { createSignal, Index, type JSX, Show } from "solid-js";
import type { Attempt, Delivery } from "../../core/wire/delivery.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button, buttonClass } from "../ui/button.tsx";
import { counted, dateTime, milliseconds } from "../ui/format.ts";
import { PlainText } from "../ui/plain-text.tsx";
import { FoldedRow } from "../ui/rows.tsx";
import { Time } from "../ui/time.tsx";
import { attempt } from "../ui/toasts.tsx";
import { StatusBadge, titleById } from "./status.tsx";

export function DeliveryRow(props: { delivery: Delivery }): JSX.Element {
  const { destinations } = useEndpoint();
  const outcome = () => {
    const { attempts, attempt_count } = props.delivery;
    const last = attempts.at(-1);
    if (!last?.status) return last?.error ?? undefined;
    return `${last.status} · ${attempt_count > 1 ? counted(attempt_count, "attempt") : milliseconds(last.duration_ms)}`;
  };
  const destination = () => titleById(destinations.value(), props.delivery.destination_id);
  const summary = (
    <>
      <span class="flex w-18">
        <StatusBadge status={props.delivery.status} />
      </span>{" "}
      <Time at={props.delivery.created_at} class="text-muted" />{" "}
      <span class="min-w-0 flex-1 basis-24 truncate font-medium tabular-nums">
        #{props.delivery.request_seq} <PlainText text={props.delivery.event_type ?? ""} />
      </span>{" "}
      <span class="w-full truncate sm:w-44 md:w-60" title={destination()}>
        {destination()}
      </span>{" "}
      <span class="w-full truncate text-muted tabular-nums sm:w-44 sm:text-right" title={outcome()}>
        {outcome()}
      </span>
    </>
  );
  return (
    <FoldedRow summary={summary}>
      <Attempts delivery={props.delivery} />
    </FoldedRow>
  );
}

function Attempts(props: { delivery: Delivery }): JSX.Element {
  const { endpoint, delivery, news } = useEndpoint();
  const [whole, setWhole] = createSignal<Delivery>();
  const attempts = () =>
    (whole()?.attempt_count === props.delivery.attempt_count ? (whole() as Delivery) : props.delivery).attempts;
  const { id, request_seq } = props.delivery;
  return (
    <>
      <Show when={attempts().length < props.delivery.attempt_count}>
        <Button class="self-start" onClick={() => attempt("load them", () => delivery.getDelivery(id).then(setWhole))}>
          Show the earlier attempts
        </Button>
      </Show>
      <Index each={attempts()} fallback={<p class="text-muted">Not tried yet.</p>}>
        {(each) => <AttemptLine attempt={each()} />}
      </Index>
      <Show when={props.delivery.next_attempt_at}>
        {(at) => <p class="text-muted">The next attempt is due at {dateTime(at())}.</p>}
      </Show>
      <div class="flex flex-wrap items-center gap-2">
        <Button
          disabled={props.delivery.status === "sending"}
          onClick={() => attempt("retry it", () => news.after(delivery.retry(id)))}
        >
          {props.delivery.status === "delivered" ? "Send again" : "Retry now"}
        </Button>
        <a href={`/${endpoint().slug}?request=${request_seq}`} class={buttonClass("plain")}>
          Show the request
        </a>
        <span class="code wrapped select-all text-muted sm:ml-auto" title="The id sent with every attempt">
          {id}
        </span>
      </div>
    </>
  );
}

function AttemptLine(props: { attempt: Attempt }): JSX.Element {
  const isSuccess = () => String(props.attempt.status).startsWith("2");
  return (
    <div class="flex flex-col gap-1">
      <p class="flex flex-wrap gap-x-3 tabular-nums">
        <span class="text-muted">{dateTime(props.attempt.at)}</span>{" "}
        <span class={`wrapped font-medium ${isSuccess() ? "" : "text-red"}`}>
          {props.attempt.status ?? props.attempt.error}
        </span>{" "}
        <span class="text-muted">
          {milliseconds(props.attempt.duration_ms)}
          {props.attempt.by_hand && ", by hand"}
        </span>
      </p>
      <Show when={props.attempt.body}>
        <p class="code wrapped border-edge border-l-2 pl-2.5 text-muted">
          <PlainText text={props.attempt.body} />
        </p>
      </Show>
    </div>
  );
}
