import { createSignal, type JSX, Show } from "solid-js";
import type { Destination, NewDestination } from "../../core/wire/destination.ts";
import { MAX_DELIVERY_TIMEOUT_SECONDS } from "../../core/wire/limits.ts";
import { Button } from "../ui/button.tsx";
import { Check } from "../ui/check.tsx";
import { createDraft } from "../ui/draft.ts";
import { SelectField, TextArea, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { destinationDraft, destinationSettings } from "./destination-draft.ts";
import { TransformField } from "./transform-field.tsx";

const SIGNINGS = { hookdiff: "hookdiff-signature", "standard-webhooks": "Standard Webhooks" };

interface DestinationDialogProps {
  saved?: Destination;
  save(settings: NewDestination): Promise<unknown>;
  onClose(): void;
}

export function DestinationDialog(props: DestinationDialogProps): JSX.Element {
  const { draft, edit, bind } = createDraft(destinationDraft(props.saved));
  const [showsAll, setShowsAll] = createSignal(props.saved !== undefined);
  return (
    <FormDialog
      wide
      title={props.saved ? "Change the destination" : "Add a destination"}
      action={props.saved ? "Save" : "Add it"}
      submit={() => props.save(destinationSettings(draft, props.saved))}
      onClose={props.onClose}
    >
      <div class="grid gap-3 sm:grid-cols-[2fr_1fr]">
        <TextField label="URL" type="url" required placeholder="https://example.com/webhooks" {...bind("url")} />
        <TextField label="Name" maxlength="100" placeholder="Optional" {...bind("name")} />
      </div>
      <TextField
        label="Filter"
        placeholder='{"@event_type": "order.*"}'
        hint="Without one, every request is delivered."
        {...bind("filter")}
      />
      <Button
        look="quiet"
        icon={showsAll() ? "down" : "right"}
        class="-ml-1.5 self-start"
        aria-expanded={showsAll()}
        onClick={() => setShowsAll(!showsAll())}
      >
        Headers, transform and retries
      </Button>
      <Show when={showsAll()}>
        <TextArea
          label="Extra headers"
          rows="2"
          placeholder="authorization: Bearer …"
          hint="Their values are stored encrypted, and cannot be shown again."
          {...bind("headers")}
        />
        <TransformField {...bind("transform")} />
        <div class="grid grid-cols-2 gap-3">
          <TextField label="Method" placeholder="The request's own" {...bind("method")} />
          <SelectField label="Signed as" options={SIGNINGS} {...bind("signing")} />
          <TextField label="Waits between attempts" placeholder="No retries" {...bind("delays")} />
          <TextField
            label="Timeout, in seconds"
            type="number"
            required
            step="any"
            min="0.1"
            max={MAX_DELIVERY_TIMEOUT_SECONDS}
            {...bind("timeout")}
          />
        </div>
        <div>
          <Check checked={draft.append_path} onChange={(checked) => edit("append_path", checked)}>
            Add the request's sub-path and query to the URL
          </Check>
          <Check checked={draft.ordered} onChange={(checked) => edit("ordered", checked)}>
            Keep strict order: a failure holds up the rest
          </Check>
        </div>
      </Show>
    </FormDialog>
  );
}
