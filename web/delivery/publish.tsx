import { createSignal, type JSX, Show } from "solid-js";
import { shellWord } from "../../core/snippets/shell-word.ts";
import type { NewEvent, Published } from "../../core/wire/event.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";
import { createDraft } from "../ui/draft.ts";
import { TextArea, TextField } from "../ui/fields.tsx";
import { readJsonText } from "../ui/json-text.ts";
import { Part } from "../ui/page.tsx";
import { createSubmission, Problem } from "../ui/submission.tsx";
import { attempt } from "../ui/toasts.tsx";

export function Publish(): JSX.Element {
  const { endpoint, client } = useEndpoint();
  const { draft, bind } = createDraft({ type: "order.created", data: '{"id": 1}', key: "" });
  const [published, setPublished] = createSignal<Published>();
  const event = (): NewEvent => ({
    event_type: draft.type,
    data: readJsonText(draft.data, "The data"),
    idempotency_key: draft.key || undefined,
  });
  const submission = createSubmission("publish it", async () => {
    setPublished();
    setPublished(await client.publish(event()));
  });

  function curl(): string {
    const url = `${location.origin}/api/endpoints/${endpoint().slug}/events/`;
    return `curl ${shellWord(url)} -H "Authorization: Bearer $HOOKDIFF_KEY" -H 'Content-Type: application/json' --data-raw ${shellWord(JSON.stringify(event()))}`;
  }

  return (
    <Part
      name="Publish"
      about="Your app can send its own webhooks through this endpoint. Each event gets an id and a time, and goes to every destination whose filter it passes."
    >
      <form onSubmit={(submitted) => [submitted.preventDefault(), submission.run()]} class="flex flex-col gap-4">
        <div class="grid gap-4 sm:grid-cols-2">
          <TextField label="Event type" required {...bind("type")} />
          <TextField label="Idempotency key" placeholder="Optional" {...bind("key")} />
        </div>
        <TextArea label="Data" rows="6" required {...bind("data")} />
        <div class="flex flex-wrap items-center gap-2">
          <Button type="submit" look="primary" disabled={submission.busy()}>
            Publish
          </Button>
          <Button icon="copy" onClick={() => attempt("copy it", () => copy(curl()))}>
            Copy as curl
          </Button>
          <p role="status" class="ml-1">
            <Show when={published()}>
              {(result) => (
                <>
                  {result().duplicate ? "That key was used before, for" : "Published as"}{" "}
                  <a href={`/${endpoint().slug}?request=${result().seq}`} class="underline">
                    request #{result().seq}
                  </a>
                  .
                </>
              )}
            </Show>
          </p>
        </div>
        <Problem of={submission} />
      </form>
    </Part>
  );
}
