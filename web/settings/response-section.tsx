import { For, type JSX } from "solid-js";
import { createStore } from "solid-js/store";
import { stringifyJson } from "../../core/json/stringify.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { numberOrDefault } from "../ui/draft.ts";
import { TextArea, TextField } from "../ui/fields.tsx";
import { headerText, readHeaderText } from "../ui/header-text.ts";
import { readJsonText } from "../ui/json-text.ts";
import { Section } from "./section.tsx";

type Settings = NonNullable<Endpoint["response"]>;
type Rule = NonNullable<Settings["rules"]>[number];
type Answer = Omit<Rule, "filter">;
type AnswerDraft = Record<keyof Required<Answer>, string>;

function answerDraft({ status, delay_ms, headers = {}, body = "" }: Answer): AnswerDraft {
  return { status: String(status ?? ""), delay_ms: String(delay_ms ?? ""), headers: headerText(headers), body };
}

function answerOf({ status, delay_ms, headers, body }: AnswerDraft): Answer {
  return {
    status: numberOrDefault(status),
    delay_ms: numberOrDefault(delay_ms),
    headers: headers.trim() === "" ? undefined : readHeaderText(headers),
    body: body || undefined,
  };
}

export function ResponseSection(): JSX.Element {
  const { endpoint, change } = useEndpoint();
  const saved: Settings = endpoint().response ?? {};
  const [draft, edit] = createStore({
    answer: answerDraft(saved),
    failFirst: String(saved.fail_first ?? ""),
    failStatus: String(saved.fail_status ?? ""),
    respondTimeout: String(endpoint().respond_timeout_ms),
    rules: (saved.rules ?? []).map((rule) => ({ ...answerDraft(rule), filter: stringifyJson(rule.filter) })),
  });

  function save(): Promise<unknown> {
    const rules = draft.rules.map((rule, index) => ({
      ...answerOf(rule),
      filter: readJsonText<Rule["filter"]>(rule.filter, `The filter of rule ${index + 1}`),
    }));
    const response = {
      ...answerOf(draft.answer),
      fail_first: numberOrDefault(draft.failFirst),
      fail_status: numberOrDefault(draft.failStatus),
      rules: rules.length > 0 ? rules : undefined,
    };
    const isDefault = Object.values(response).every((value) => value === undefined);
    return change({ response: isDefault ? null : response, respond_timeout_ms: numberOrDefault(draft.respondTimeout) });
  }

  return (
    <Section
      title="Response"
      about="What a sender hears. Use it to see how a provider deals with errors, delays and retries."
      save={save}
    >
      <AnswerFields draft={draft.answer} onEdit={(changes) => edit("answer", changes)} />
      <div class="grid grid-cols-2 gap-4">
        <TextField
          label="Fail the first"
          type="number"
          min="0"
          placeholder="0"
          hint="Counted afresh each time you save."
          value={draft.failFirst}
          onValue={(value) => edit("failFirst", value)}
        />
        <TextField
          label="With the status"
          type="number"
          min="300"
          max="599"
          placeholder="500"
          value={draft.failStatus}
          onValue={(value) => edit("failStatus", value)}
        />
      </div>
      <For each={draft.rules}>
        {(rule, index) => (
          <fieldset
            aria-label={`Rule ${index() + 1}`}
            class="relative flex min-w-0 flex-col gap-4 rounded-lg border bg-pane p-4"
          >
            <TextField
              label="For requests that pass the filter"
              required
              placeholder='{"type": "order.*"}'
              value={rule.filter}
              onValue={(filter) => edit("rules", index(), { filter })}
            />
            <AnswerFields draft={rule} onEdit={(changes) => edit("rules", index(), changes)} />
            <Button
              look="quiet"
              icon="close"
              label={`Remove rule ${index() + 1}`}
              class="absolute top-2 right-2"
              onClick={() => edit("rules", draft.rules.toSpliced(index(), 1))}
            />
          </fieldset>
        )}
      </For>
      <div class="flex flex-wrap items-center gap-x-3 gap-y-1">
        <Button icon="plus" onClick={() => edit("rules", draft.rules.length, { ...answerDraft({}), filter: "" })}>
          Add a rule
        </Button>
        <span class="text-muted">The first rule that a request passes replaces the fields that it fills in.</span>
      </div>
      <TextField
        label="Wait for forward --respond, in ms"
        type="number"
        min="1"
        hint="While it runs, your app's reply goes to the sender, if it comes within this time."
        value={draft.respondTimeout}
        onValue={(value) => edit("respondTimeout", value)}
      />
    </Section>
  );
}

function AnswerFields(props: { draft: AnswerDraft; onEdit(changes: Partial<AnswerDraft>): void }): JSX.Element {
  const bind = (name: keyof AnswerDraft) => ({
    get value() {
      return props.draft[name];
    },
    onValue: (value: string) => props.onEdit({ [name]: value }),
  });
  return (
    <div class="grid grid-cols-2 gap-4">
      <TextField label="Status" type="number" min="200" max="599" placeholder="200" {...bind("status")} />
      <TextField label="Delay, in ms" type="number" min="0" placeholder="0" {...bind("delay_ms")} />
      <TextArea
        label="Headers"
        class="col-span-2"
        rows="2"
        placeholder="content-type: application/json"
        {...bind("headers")}
      />
      <TextArea
        label="Body"
        class="col-span-2"
        rows="3"
        placeholder='{"success":true}'
        hint="{{data.id}} or {{@headers.x-id}} stands for that value of the request."
        {...bind("body")}
      />
    </div>
  );
}
