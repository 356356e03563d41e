import { type JSX, Show } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Check } from "../ui/check.tsx";
import { createDraft } from "../ui/draft.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Section } from "./section.tsx";

const VISIBILITIES = { link: "Anyone with the link", private: "Only its owners, and their read-only links" };

export function CaptureSection(): JSX.Element {
  const { endpoint, change } = useEndpoint();
  const { visibility, json_only, handshakes, require_auth, deduplicate } = endpoint();
  const { draft, edit, bind } = createDraft({
    visibility,
    json_only,
    handshakes,
    require_auth,
    deduplicates: deduplicate !== null,
    header: deduplicate?.header ?? "",
  });

  function save(): Promise<unknown> {
    const { deduplicates, header, ...rest } = draft;
    return change({ ...rest, deduplicate: deduplicates ? { header: header.trim() || undefined } : null });
  }

  return (
    <Section title="Capture" about="What the URL accepts, and who can read it." save={save}>
      <SelectField
        label="Who can read the requests"
        options={VISIBILITIES}
        value={draft.visibility}
        onValue={(value) => edit("visibility", value)}
      />
      <div>
        <Check checked={draft.handshakes} onChange={(checked) => edit("handshakes", checked)}>
          Answer providers' handshakes
        </Check>
        <Check checked={draft.json_only} onChange={(checked) => edit("json_only", checked)}>
          Answer 400 to anything but JSON
        </Check>
        <Check checked={draft.require_auth} onChange={(checked) => edit("require_auth", checked)}>
          Answer 401 to senders without the key
        </Check>
        <Check checked={draft.deduplicates} onChange={(checked) => edit("deduplicates", checked)}>
          Do not deliver a repeat within 7 days
        </Check>
      </div>
      <Show when={draft.deduplicates}>
        <TextField
          label="The header that marks a repeat"
          placeholder="The provider's delivery id, or Idempotency-Key"
          {...bind("header")}
        />
      </Show>
    </Section>
  );
}
