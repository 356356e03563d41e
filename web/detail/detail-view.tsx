import { For, type JSX, Show } from "solid-js";
import { fieldPairs } from "../../core/body/fields.ts";
import type { CapturedRequest, Fields } from "../../core/wire/request.ts";
import { runJob } from "../jobs/run-job.ts";
import { useInbox } from "../requests/inbox.ts";
import { Disclosure } from "../ui/disclosure.tsx";
import { createLoad, Loaded } from "../ui/load.tsx";
import { BodyView } from "./body-view.tsx";
import { FieldRow } from "./field-row.tsx";

export function DetailView(props: { request: CapturedRequest }): JSX.Element {
  const { library } = useInbox();
  const body = createLoad(
    () => props.request,
    async (request, signal) => {
      const content = await library.content(request);
      const presentation = await runJob("presentBody", [content], { bytes: content.bytes.length, signal });
      return { request, bytes: content.bytes, presentation };
    },
  );

  return (
    <>
      <FieldSection name="headers" fields={props.request.headers} />
      <Show when={Object.keys(props.request.query_params).length > 0}>
        <FieldSection name="query params" fields={props.request.query_params} />
      </Show>
      <Loaded load={body} doing="show the body">
        {(value) => <BodyView body={value()} />}
      </Loaded>
    </>
  );
}

function FieldSection(props: { name: string; fields: Fields }): JSX.Element {
  return (
    <Disclosure name={props.name} note={fieldPairs(props.fields).length}>
      <For each={fieldPairs(props.fields)}>{([name, value]) => <FieldRow name={name} value={value} masked />}</For>
    </Disclosure>
  );
}
