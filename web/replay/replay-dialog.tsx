import { createSignal, type JSX, Show } from "solid-js";
import { readBody } from "../../core/body/read-body.ts";
import { targetUrl } from "../../core/replay/target-url.ts";
import { HAS_PUBLIC_KEY } from "../../core/signatures/names.ts";
import { MAX_INLINE_BODY_BYTES } from "../../core/wire/limits.ts";
import type { ReplayResult } from "../../core/wire/replay.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { ReplyView } from "../detail/reply-view.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useRemembered } from "../endpoints/remembered.tsx";
import { useInbox } from "../requests/inbox.ts";
import { Check } from "../ui/check.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { explain } from "../ui/failure.tsx";
import { TextArea, TextField } from "../ui/fields.tsx";
import { figure } from "../ui/format.ts";
import { changesOf, type Editable, editableOf } from "./edits.ts";

const MAX_EDITED_BYTES = 4 * MAX_INLINE_BODY_BYTES;

export default function ReplayDialog(props: { request: CapturedRequest; onClose(): void }): JSX.Element {
  const { request } = props;
  const { client, endpoint } = useEndpoint();
  const { library } = useInbox();
  const remembered = useRemembered();
  const { slug, signature } = endpoint();
  const canSign = signature && !HAS_PUBLIC_KEY.includes(signature.provider);
  const [url, setUrl] = createSignal(remembered.find(slug)?.replay_url ?? "");
  const [resign, setResign] = createSignal(false);
  const [edit, setEdit] = createSignal<{ original: Editable; edited: Editable }>();
  const [sending, setSending] = createSignal(false);
  const [result, setResult] = createSignal<ReplayResult>();
  const [problem, setProblem] = createSignal<string>();

  async function reporting(doing: string, work: () => Promise<unknown>): Promise<void> {
    setProblem();
    await work().catch((error) => setProblem(explain(doing, error)));
  }

  async function startEditing(): Promise<void> {
    const { bytes, contentType } = await library.content(request);
    const body = bytes.length > MAX_EDITED_BYTES ? undefined : readBody(bytes, contentType);
    const original = editableOf(request, body && "text" in body ? body.text : body?.kind === "empty" ? "" : undefined);
    setEdit({ original, edited: original });
  }

  async function send(): Promise<void> {
    const edits = edit();
    setResult();
    setSending(true);
    remembered.remember({ slug, replay_url: url() });
    await reporting("replay it", async () => {
      const changes = edits && changesOf(edits.original, edits.edited);
      setResult(await client.replay(request.seq, { url: targetUrl(url().trim()), resign: resign(), ...changes }));
    });
    setSending(false);
  }

  const bind = (name: keyof Editable) => ({
    get value() {
      return edit()?.edited[name] ?? "";
    },
    onValue: (value: string) => setEdit((both) => both && { ...both, edited: { ...both.edited, [name]: value } }),
  });

  return (
    <Dialog
      wide
      title={`Replay #${request.seq}`}
      action={{ name: "Send", staysOpen: true, busy: sending(), run: send }}
      onClose={props.onClose}
    >
      <TextField
        label="To"
        inputmode="url"
        required
        placeholder="http://localhost:3000/webhooks"
        value={url()}
        onValue={setUrl}
      />
      <div class="flex flex-wrap gap-x-5">
        <Check
          checked={edit() !== undefined}
          onChange={(checked) => (checked ? reporting("load the body", startEditing) : setEdit())}
        >
          Edit it first
        </Check>
        <Show when={canSign}>
          <Check checked={resign()} onChange={setResign}>
            Sign it afresh with the endpoint's secret
          </Check>
        </Show>
      </div>
      <Show when={edit()}>
        {(both) => (
          <>
            <TextField label="Method" required class="w-32" {...bind("method")} />
            <TextArea label="Headers" rows="4" {...bind("headers")} />
            <Show
              when={both().original.body !== undefined}
              fallback={<p class="text-muted">This body is binary or large, and is sent as it is.</p>}
            >
              <TextArea label="Body" rows="6" {...bind("body")} />
            </Show>
          </>
        )}
      </Show>
      <Show when={problem()}>
        <p role="alert" class="wrapped text-red">
          {problem()}
        </p>
      </Show>
      <Show when={result()}>
        {(reply) => (
          <output
            aria-label="The target's reply"
            ref={(output) => queueMicrotask(() => output.scrollIntoView())}
            class="block overflow-hidden rounded-lg border pb-3"
          >
            <p class="mb-1.5 border-b px-4 py-2">
              <span class={`font-semibold ${reply().status >= 400 ? "text-red" : ""}`}>Answered {reply().status}</span>{" "}
              <span class="text-muted">in {figure(Math.round(reply().duration_ms))} ms</span>
            </p>
            <div class="max-h-60 overflow-auto md:-ml-4">
              <ReplyView reply={reply()} />
            </div>
          </output>
        )}
      </Show>
    </Dialog>
  );
}
