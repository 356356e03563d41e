import { type JSX, Show } from "solid-js";
import type { RequestSummary } from "../../core/wire/request.ts";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";
import { Hint } from "../ui/hint.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { PlainText } from "../ui/plain-text.tsx";

type Status = RequestSummary["signature"]["status"];

const LOOKS: Record<Status, { words: string; icon: IconName; colour: string }> = {
  valid: { words: "Signed", icon: "check", colour: "text-green" },
  stale: { words: "Stale signature", icon: "clock", colour: "text-orange" },
  invalid: { words: "Invalid signature", icon: "barred", colour: "text-red" },
  missing: { words: "Not signed", icon: "barred", colour: "text-red" },
  unchecked: { words: "Signature not checked", icon: "barred", colour: "text-muted" },
};

/** Nothing for a request that nobody meant to check. */
function lookOf({ signature, rejected }: RequestSummary) {
  return signature.status === "unchecked" && !signature.reason && !rejected ? undefined : LOOKS[signature.status];
}

export function VerdictMark(props: { request: RequestSummary; worded?: boolean }): JSX.Element {
  return (
    <Show when={lookOf(props.request)}>
      {(look) => (
        <span
          role="img"
          aria-label={look().words}
          title={look().words}
          class={`flex shrink-0 items-center gap-1 font-medium ${look().colour}`}
        >
          <Icon name={look().icon} />
          {props.worded && look().words}
        </span>
      )}
    </Show>
  );
}

/** Why a signature failed, and what the sender heard. */
export function VerdictNote(props: { request: RequestSummary }): JSX.Element {
  return (
    <Show when={props.request.signature.status !== "valid" && lookOf(props.request)}>
      <Hint>
        <VerdictMark request={props.request} worded />{" "}
        <span class="wrapped flex-1 basis-64">
          <PlainText text={props.request.signature.reason ?? "The reason is shown to those with the endpoint's key."} />
          {props.request.rejected && " It is kept here, and is never forwarded."}
        </span>
      </Hint>
    </Show>
  );
}

export function HandshakeNote(props: { request: RequestSummary }): JSX.Element {
  const url = () => props.request.handshake?.confirm_url;
  return (
    <Show when={props.request.handshake}>
      {(handshake) => (
        <Hint>
          <span>
            A handshake from <span class="font-medium">{handshake().provider}</span>, answered with{" "}
            {props.request.response_status}.
            {url() && " To confirm the subscription, open this address, if its host is your provider's:"}
          </span>
          <Show when={url()}>
            {(address) => (
              <span class="flex w-full items-center gap-2">
                <code class="code truncate">
                  <PlainText text={address()} />
                </code>
                <Button icon="copy" label="Copy the confirmation address" onClick={() => copy(address())} />
              </span>
            )}
          </Show>
        </Hint>
      )}
    </Show>
  );
}
