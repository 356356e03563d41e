import type { JSX } from "solid-js";
import { createStore } from "solid-js/store";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Check } from "../ui/check.tsx";
import { SelectField } from "../ui/fields.tsx";
import { Section } from "./section.tsx";

const VISIBILITIES = { link: "Anyone with the link", private: "Only those with the key" };

export function CaptureSection(): JSX.Element {
  const { endpoint, change } = useEndpoint();
  const { visibility, json_only, handshakes } = endpoint();
  const [draft, edit] = createStore({ visibility, json_only, handshakes });
  return (
    <Section title="Capture" about="What the URL accepts, and who can read it." save={() => change({ ...draft })}>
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
      </div>
    </Section>
  );
}
