import { createSignal, type JSX, Show } from "solid-js";
import type { Channel } from "../../core/wire/alert.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { createDraft } from "../ui/draft.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { dateTime } from "../ui/format.ts";
import { Part } from "../ui/page.tsx";
import { Row, Rows } from "../ui/rows.tsx";
import { ShownOnce } from "../ui/shown-once.tsx";
import { createSubmission, Problem } from "../ui/submission.tsx";

const TYPES = { webhook: "Webhook", email: "E-mail" };

export function Channels(props: { channels: Channel[] }): JSX.Element {
  const [adding, setAdding] = createSignal(false);
  const [secret, setSecret] = createSignal<string | null>();
  return (
    <Part
      titled
      name="Channels"
      about="Where the notices go."
      actions={
        <Button icon="plus" onClick={() => setAdding(true)}>
          Add a channel
        </Button>
      }
    >
      <Rows each={props.channels} empty="No channels yet.">
        {(channel) => <ChannelRow channel={channel()} />}
      </Rows>
      <Show when={adding()}>
        <ChannelDialog onSecret={setSecret} onClose={() => setAdding(false)} />
      </Show>
      <Show when={!adding() && secret()}>
        {(text) => (
          <ShownOnce title="Give this secret to the receiver" secret={text()} onClose={() => setSecret()}>
            Notices are signed with it, as deliveries are.
          </ShownOnce>
        )}
      </Show>
    </Part>
  );
}

function ChannelDialog(props: { onSecret(secret: string | null): void; onClose(): void }): JSX.Element {
  const { monitor, news } = useEndpoint();
  const { draft, bind } = createDraft({ type: "webhook" as Channel["type"], url: "", to: "" });
  async function add(): Promise<void> {
    const { type, url, to } = draft;
    props.onSecret((await news.after(monitor.addChannel(type === "email" ? { type, to } : { type, url }))).secret);
  }
  return (
    <FormDialog title="Add a channel" action="Add it" submit={add} onClose={props.onClose}>
      <SelectField label="Kind" options={TYPES} {...bind("type")} />
      <Show
        when={draft.type === "email"}
        fallback={
          <TextField label="URL" type="url" required placeholder="https://example.com/alerts" {...bind("url")} />
        }
      >
        <TextField
          label="Address"
          type="email"
          required
          hint="A local server prints the e-mail to its console."
          {...bind("to")}
        />
      </Show>
    </FormDialog>
  );
}

function ChannelRow(props: { channel: Channel }): JSX.Element {
  const { monitor, news } = useEndpoint();
  const { id, type, url, to } = props.channel;
  const [deleting, setDeleting] = createSignal(false);
  const test = createSubmission("test it", () => news.after(monitor.testChannel(id)));
  const title = (
    <>
      <span class="truncate">{url ?? to}</span> <Badge tone="plain">{TYPES[type]}</Badge>
    </>
  );
  const actions = (
    <>
      <Button disabled={test.busy()} onClick={test.run}>
        Send a test
      </Button>
      <Button look="quiet" icon="close" label={`Delete ${url ?? to}`} onClick={() => setDeleting(true)} />
    </>
  );
  return (
    <Row title={title} actions={actions}>
      <p role="status" class={`wrapped ${props.channel.last_result?.ok === false ? "text-red" : "text-muted"}`}>
        <Show when={props.channel.last_result} fallback="Nothing sent yet.">
          {(result) => (
            <>
              {dateTime(result().at)} · {result().message}
            </>
          )}
        </Show>
      </p>
      <Problem of={test} />
      <Show when={deleting()}>
        <FormDialog
          title="Delete this channel?"
          action="Delete it"
          danger
          submit={() => news.after(monitor.deleteChannel(id))}
          onClose={() => setDeleting(false)}
        >
          <p class="wrapped text-muted">{url ?? to} will be told nothing more.</p>
        </FormDialog>
      </Show>
    </Row>
  );
}
