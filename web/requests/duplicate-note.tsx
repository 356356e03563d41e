import { type JSX, Show } from "solid-js";
import type { RequestSummary } from "../../core/wire/request.ts";
import { Hint } from "../ui/hint.tsx";
import { RequestLink } from "./request-link.tsx";

export function DuplicateNote(props: { request: RequestSummary }): JSX.Element {
  return (
    <Show when={props.request.duplicate_of}>
      {(seq) => (
        <Hint>
          <p>
            A duplicate of{" "}
            <RequestLink seq={seq()} class="underline">
              #{seq()}
            </RequestLink>
            . It was answered 200, and is not delivered again.
          </p>
        </Hint>
      )}
    </Show>
  );
}
