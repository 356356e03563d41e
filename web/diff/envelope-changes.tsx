import { createMemo, For, type JSX, Show } from "solid-js";
import type { Change } from "../../core/view/changes.ts";
import { compareEnvelopes, type EnvelopeChange } from "../../core/view/envelope.ts";
import { clip, markDifferences } from "../../core/view/marks.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { Disclosure } from "../ui/disclosure.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { Secret } from "../ui/secret.tsx";
import { ChangeLine, ChangeValues } from "./change-line.tsx";

const MAX_VALUE_LENGTH = 400;

function describe({ before, after }: EnvelopeChange): Omit<Change, "path" | "label"> {
  const whole = (text: string) => ({ text: clip(text, MAX_VALUE_LENGTH), marks: [] });
  if (before === undefined) return { type: "added", after: whole(after as string) };
  if (after === undefined) return { type: "removed", before: whole(before) };
  const marked = markDifferences(before, after, MAX_VALUE_LENGTH);
  return { type: "changed", before: marked[0], after: marked[1] };
}

const nameOf = ({ part, name }: EnvelopeChange) => (part === "query" ? `?${name}` : (name ?? part));

export function EnvelopeChanges(props: { before: CapturedRequest; after: CapturedRequest }): JSX.Element {
  const changes = createMemo(() => compareEnvelopes(props.before, props.after));
  return (
    <Show when={changes().length > 0}>
      <Disclosure name="changes outside the body" note={changes().map(nameOf).join(", ")}>
        <For each={changes()}>
          {(change) => {
            const described = describe(change);
            return (
              <ChangeLine type={described.type} name={<PlainText text={nameOf(change)} />}>
                <Secret name={change.name ?? ""}>
                  <ChangeValues change={described} />
                </Secret>
              </ChangeLine>
            );
          }}
        </For>
      </Disclosure>
    </Show>
  );
}
