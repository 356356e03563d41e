import { For, type JSX } from "solid-js";
import { PlainText } from "../ui/plain-text.tsx";
import { FieldRow } from "./field-row.tsx";

/** The headers and body with which another server answered. */
export function ReplyView(props: {
  reply: { headers: Record<string, string>; body: string; body_truncated: boolean };
}): JSX.Element {
  return (
    <>
      <For each={Object.entries(props.reply.headers)}>
        {([name, value]) => <FieldRow name={name} value={value} masked />}
      </For>
      <pre
        hidden={props.reply.body === ""}
        class="code wrapped mx-4 mt-1.5 rounded-md border bg-pane px-3 py-2 md:ml-8"
      >
        <PlainText text={props.reply.body + (props.reply.body_truncated ? "…" : "")} />
      </pre>
    </>
  );
}
