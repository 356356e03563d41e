import { createSignal, type JSX } from "solid-js";
import { send } from "../../core/client/api-error.ts";
import { SAMPLE_EVENTS } from "../../core/snippets/samples.ts";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";
import { Tabs } from "../ui/tabs.tsx";
import { attempt } from "../ui/toasts.tsx";
import { HookUrl, sendingUrl } from "./hook-url.tsx";
import { useEndpoint } from "./open-endpoint.ts";
import { SNIPPETS, type SnippetLanguage } from "./snippets.ts";

export function GettingStarted(): JSX.Element {
  const { endpoint, key } = useEndpoint();
  const [language, setLanguage] = createSignal<SnippetLanguage>("curl");
  const [sending, setSending] = createSignal(false);
  const lacksKey = () => endpoint().require_auth && !key;
  const headersWith = (secret: string) => ({
    "content-type": "application/json",
    ...(endpoint().require_auth && { authorization: `Bearer ${secret}` }),
  });
  const snippet = () => SNIPPETS[language()](sendingUrl(endpoint()), headersWith("KEY"));

  async function sendSamples(): Promise<void> {
    // By this page's origin, since the hook URL may be on one that the page is not allowed to call.
    const url = new URL(sendingUrl({ ...endpoint(), url: `/hooks/${endpoint().slug}/` }), location.origin);
    const headers = headersWith(key ?? "");
    setSending(true);
    await attempt("send the samples", async () => {
      for (const event of SAMPLE_EVENTS) {
        await send(url, { method: "POST", headers, credentials: "omit", body: JSON.stringify(event) });
      }
    });
    setSending(false);
  }

  return (
    <div class="flex flex-1 overflow-auto">
      <div class="m-auto flex w-full max-w-2xl flex-col gap-6 px-4 py-8 md:px-8 md:pb-24">
        <div class="flex flex-col gap-1.5">
          <h2 class="font-semibold text-xl tracking-tight">Send a request to get started</h2>
          <p class="mb-2 text-muted">
            Requests to this URL appear here as they arrive. From the second on, you see what changed.
          </p>
          <div class="flex">
            <HookUrl endpoint={endpoint()} />
          </div>
        </div>
        <div class="rounded-lg border">
          <div class="flex items-center justify-between border-b p-1.5">
            <Tabs
              label="Language"
              options={Object.keys(SNIPPETS) as SnippetLanguage[]}
              value={language()}
              onChange={setLanguage}
            />
            <Button look="quiet" icon="copy" label="Copy the snippet" onClick={() => copy(snippet())} />
          </div>
          <pre class="code wrapped min-h-41 rounded-b-lg bg-pane px-3.5 py-3">{snippet()}</pre>
        </div>
        <div class="flex flex-wrap items-center gap-3">
          <Button look="primary" class="h-8" disabled={sending() || lacksKey()} onClick={sendSamples}>
            Send two sample events
          </Button>
          <span class="text-muted">
            {lacksKey() ? "This needs the key, which is not in this browser." : "to see a diff right away."}
          </span>
        </div>
      </div>
    </div>
  );
}
