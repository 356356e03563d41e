import { For, type JSX, Show } from "solid-js";
import { useInbox } from "../requests/inbox.ts";
import type { Shown } from "../requests/shown.ts";
import { Button } from "../ui/button.tsx";
import { Hint } from "../ui/hint.tsx";
import { Remark } from "../ui/notice.tsx";

const NAMES = { type: "same event type", object: "same object" };

/** Offers a better baseline when the previous request is another kind of event, or says why the chosen one is not used. */
export function BaselineOffer(props: { shown: Shown }): JSX.Element {
  const { baseline } = useInbox();

  function offers(): (keyof typeof NAMES)[] {
    const { candidates, current, used } = props.shown;
    const { previous, type, object } = candidates();
    if (used !== "previous" || previous?.event_type === current.request.event_type) return [];
    const isOther = object && object.seq !== previous?.seq && object.seq !== type?.seq;
    return [...(type ? (["type"] as const) : []), ...(isOther ? (["object"] as const) : [])];
  }

  return (
    <>
      <Show when={props.shown.baseline && props.shown.remark}>
        <Remark>{props.shown.remark} It is compared with the previous one.</Remark>
      </Show>
      <Show when={offers().length > 0}>
        <Hint>
          <span class="mr-1">{props.shown.baseline?.name} is another kind of event.</span>
          <For each={offers()}>
            {(rule) => (
              <Button onClick={() => baseline.choose(rule)}>
                Compare with #{props.shown.candidates()[rule]?.seq}, {NAMES[rule]}
              </Button>
            )}
          </For>
        </Hint>
      </Show>
    </>
  );
}
