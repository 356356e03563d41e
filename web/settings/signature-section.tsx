import { createSignal, type JSX, Show } from "solid-js";
import {
  HAS_PUBLIC_KEY,
  PROVIDER_LABELS,
  SIGNS_URL,
  type SigningProvider,
  TAKES_ANY_SECRET,
} from "../../core/signatures/names.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Check } from "../ui/check.tsx";
import { createDraft } from "../ui/draft.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { dateTime } from "../ui/format.ts";
import { ShownOnce } from "../ui/shown-once.tsx";
import { Section } from "./section.tsx";
import { isRotation, signatureChange, signatureDraft } from "./signature-draft.ts";

const PROVIDERS = {
  none: "Do not check signatures",
  ...PROVIDER_LABELS,
  "standard-webhooks": "Standard Webhooks (Svix, Clerk, Resend, Render, OpenAI)",
};
const ON_INVALID = { flag: "Accept it, and mark it", reject: "Answer 401, keep it, and never forward it" };

export function SignatureSection(): JSX.Element {
  const { endpoint, change } = useEndpoint();
  const { draft, edit, bind } = createDraft(signatureDraft(endpoint()));
  const [generated, setGenerated] = createSignal<string>();
  const among = (providers: string[]) => providers.includes(draft.provider as SigningProvider);
  const hasSecret = () => endpoint().signature?.provider === draft.provider;

  async function save(): Promise<void> {
    const saved = await change({ signature: signatureChange(draft, endpoint()) });
    edit(signatureDraft(saved));
    setGenerated(saved.generated_secret);
  }

  function secretHint(): string {
    const until = endpoint().signature?.previous_secret_expires_at;
    if (draft.secret !== draft.secret.trim()) return "It starts or ends with white space, which counts as part of it.";
    return `It is stored encrypted, and cannot be shown again.${until ? ` The one before it works until ${dateTime(until)}.` : ""}`;
  }

  return (
    <>
      <Section
        title="Signatures"
        about="Check that each request comes from your provider, and see why when one fails."
        save={save}
      >
        <SelectField
          label="Provider"
          options={PROVIDERS}
          value={draft.provider}
          onValue={(provider) => edit({ provider, generate: false })}
        />
        <Show when={draft.provider !== "none"}>
          <div>
            <TextField
              label={among(HAS_PUBLIC_KEY) ? "Public key" : "Secret"}
              type="password"
              placeholder={hasSecret() ? "Unchanged" : ""}
              required={!hasSecret()}
              disabled={draft.generate}
              hint={secretHint()}
              {...bind("secret")}
            />
            <Show when={among(TAKES_ANY_SECRET)}>
              <Check checked={draft.generate} onChange={(generate) => edit({ generate })}>
                Generate one
              </Check>
            </Show>
            <Show when={isRotation(draft, endpoint())}>
              <Check checked={draft.overlap} onChange={(overlap) => edit({ overlap })}>
                Accept the old one too, for 24 hours
              </Check>
            </Show>
          </div>
          <Show when={among(SIGNS_URL)}>
            <TextField
              label="The URL as the provider knows it"
              type="url"
              placeholder={endpoint().url}
              hint="It is part of what is signed. Set it if a proxy changes the host or the path."
              {...bind("url")}
            />
          </Show>
          <Show when={draft.provider === "generic"}>
            <div class="grid grid-cols-2 gap-4">
              <TextField label="Header" placeholder="x-webhook-signature" {...bind("header")} />
              <TextField label="Prefix" placeholder="None" {...bind("prefix")} />
              <SelectField
                label="Algorithm"
                options={{ sha256: "SHA-256", sha1: "SHA-1", sha512: "SHA-512" }}
                {...bind("algorithm")}
              />
              <SelectField label="Encoding" options={{ hex: "Hex", base64: "Base64" }} {...bind("encoding")} />
              <TextField
                label="Timestamp header"
                class="col-span-2"
                placeholder="None"
                hint="With one, the timestamp, a dot and the body are signed."
                {...bind("timestamp_header")}
              />
            </div>
          </Show>
          <div class="grid grid-cols-1 gap-4 sm:grid-cols-[2fr_1fr]">
            <SelectField label="When a request fails the check" options={ON_INVALID} {...bind("on_invalid")} />
            <TextField
              label="Stale after, in seconds"
              type="number"
              min="0"
              placeholder="The provider's limit"
              {...bind("tolerance")}
            />
          </div>
        </Show>
      </Section>
      <Show when={generated()}>
        {(secret) => (
          <ShownOnce title="Give this secret to your provider" secret={secret()} onClose={() => setGenerated()} />
        )}
      </Show>
    </>
  );
}
