import { createSignal, type JSX, Show } from "solid-js";
import { parseJson } from "../../core/json/parse.ts";
import { valueText } from "../../core/view/value-text.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { TextArea } from "../ui/fields.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { createSubmission, Problem } from "../ui/submission.tsx";

const MAX_SHOWN_LENGTH = 20_000;

export function TransformField(props: { value: string; onValue(value: string): void }): JSX.Element {
  const { client, delivery } = useEndpoint();
  const [chosen, setChosen] = createSignal("");
  const [result, setResult] = createSignal<{ seq: number; text: string }>();

  const preview = createSubmission("preview it", async () => {
    setResult();
    const seq = Number(chosen()) || (await client.listSummaries({ limit: 1 })).items[0]?.seq;
    if (!seq) throw new Error("Send the endpoint a request first.");
    const { body } = await delivery.previewTransform(seq, props.value);
    const isLong = body.length > MAX_SHOWN_LENGTH;
    setResult({ seq, text: isLong ? `${body.slice(0, MAX_SHOWN_LENGTH)}…` : valueText(parseJson(body)) });
  });

  return (
    <div class="flex flex-col gap-2">
      <TextArea
        label="Transform"
        rows="3"
        placeholder='{"id": data.id, "type": $request.event_type}'
        hint="A JSONata expression. Without one, the bytes are sent as they came."
        value={props.value}
        onValue={(value) => [setResult(), props.onValue(value)]}
      />
      <Show when={props.value.trim()}>
        <div class="flex items-center gap-2">
          <Button disabled={preview.busy()} onClick={preview.run}>
            Preview
          </Button>
          <label class="flex items-center gap-2 text-muted">
            on request #
            <input
              type="number"
              min="1"
              placeholder="latest"
              class="field code h-7 w-24 text-ink"
              value={chosen()}
              onInput={({ target }) => setChosen(target.value)}
            />
          </label>
        </div>
        <Problem of={preview} />
      </Show>
      <Show when={result()}>
        {(shown) => (
          <section
            aria-label={`Request ${shown().seq}, transformed`}
            // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be within reach of the keyboard
            tabindex="0"
            class="code wrapped max-h-48 overflow-auto rounded-md border bg-pane px-2.5 py-1.5"
          >
            <PlainText text={shown().text} />
          </section>
        )}
      </Show>
    </div>
  );
}
