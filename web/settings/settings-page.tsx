import { type JSX, Show } from "solid-js";
import { KeyForm } from "../endpoints/key-entry.tsx";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Icon } from "../ui/icon.tsx";
import { Notice } from "../ui/notice.tsx";
import { CaptureSection } from "./capture-section.tsx";
import { ResponseSection } from "./response-section.tsx";
import { SignatureSection } from "./signature-section.tsx";

export function SettingsPage(): JSX.Element {
  const { endpoint, key } = useEndpoint();
  const locked = () => (
    <Notice title="Settings need the key" actions={<KeyForm slug={endpoint().slug} />}>
      The browser that created this endpoint can copy it from the key menu.
    </Notice>
  );
  return (
    <div class="flex-1 overflow-auto">
      <div class="mx-auto max-w-4xl px-4 pb-16 md:px-8">
        <a href={`/${endpoint().slug}`} class="mt-6 inline-flex items-center gap-1 text-muted hover:text-ink">
          <Icon name="right" class="rotate-180" />
          Requests
        </a>
        <h2 class="mt-1 mb-6 font-semibold text-xl tracking-tight">Settings</h2>
        <Show when={key} fallback={locked()}>
          <SignatureSection />
          <CaptureSection />
          <ResponseSection />
        </Show>
      </div>
    </div>
  );
}
