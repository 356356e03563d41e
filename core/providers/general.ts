import { isObject } from "../json/value.ts";
import { field, firstLabel, type Hook, has, label } from "./hook.ts";

const TYPE_HEADER = /^(?:ce-type|x-amz-sns-message-type|(?:[\w-]+-)?(?:event(?:-(?:type|name|key))?|topic))$/;

/** `type` comes late, since in a bare object it is as often the kind of the object. */
const TYPE_KEYS = [
  "event_type",
  "eventType",
  "event_name",
  "eventName",
  "webhookEvent",
  "detail-type",
  "event",
  "type",
];
const TYPE_PATHS = [
  ...TYPE_KEYS,
  ...["event.type", "meta.event_name", "topic", "action"],
  ...TYPE_KEYS.map((key) => `[0].${key}`),
];

/** Where an envelope keeps what it carries. */
const WRAPPERS = ["data.object", "data", "payload.object", "payload", "object", "resource", "detail", "[0].data"];

export function generalEventType(hook: Hook): string | undefined {
  const header = Object.entries(hook.headers).find(([name, value]) => TYPE_HEADER.test(name) && label(value));
  return header?.[1] ?? firstLabel(hook, ...TYPE_PATHS);
}

/** The body's own `id` counts only outside an envelope, where it would be the event's. */
export function generalSubjects(hook: Hook, eventType: string | undefined): string[] {
  const noun = /^[a-z_]+/i.exec(eventType ?? "")?.[0].toLowerCase();
  const named = noun ? [`${noun}.id`, `${noun}_id`, `${noun}Id`] : [];
  const wrapped = WRAPPERS.flatMap((wrapper) => ["id", ...named].map((path) => `${wrapper}.${path}`));
  if (has(hook, "specversion")) return [...wrapped, "subject"];
  const isEnvelope = firstLabel(hook, ...TYPE_PATHS) || WRAPPERS.some((wrapper) => isObject(field(hook, wrapper)));
  return isEnvelope ? [...wrapped, ...named] : [...named, "id"];
}
