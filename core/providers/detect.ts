import { embeddedJson } from "../json/embedded.ts";
import type { JsonValue } from "../json/value.ts";
import type { RequestSummary, Subject } from "../wire/request.ts";
import { generalEventType, generalSubjects } from "./general.ts";
import { field, type Hook, idLabel, label } from "./hook.ts";
import { PROVIDERS } from "./providers.ts";

type Detection = Pick<RequestSummary, "provider" | "event_type" | "subject">;

const DELIVERY_HEADER = /(?:delivery|event-id|webhook-id|message-id|idempotency-key|^(?:ce|svix)-id)$/;

/** `document` is the value that paths lead into, if the body has one. */
export function detect(headers: Record<string, string>, document: JsonValue | undefined): Detection {
  const sent = { headers, body: document };
  // GitHub and Slack can send their JSON in a form field.
  const payload = embeddedJson(field(sent, "payload") ?? null, 1);
  const hook = { headers, body: payload ?? document };
  const provider = PROVIDERS.find((candidate) => candidate.sent(hook));
  const type = label(provider?.eventType?.(hook)) ?? generalEventType(sent) ?? (payload && generalEventType(hook));
  const subject = findSubject(hook, provider?.subjects?.(hook) ?? generalSubjects(hook, type));
  if (subject && payload) subject.path = `payload.${subject.path}`.replace(".[", "[");
  return { provider: provider?.name ?? null, event_type: type ?? null, subject };
}

function findSubject(hook: Hook, paths: string[]): Subject | null {
  const isDelivery = (id: string) =>
    id.startsWith("evt_") ||
    Object.entries(hook.headers).some(([name, value]) => value === id && DELIVERY_HEADER.test(name));
  for (const path of paths) {
    const id = idLabel(field(hook, path));
    if (id && !isDelivery(id)) return { path, id };
  }
  return null;
}
