import type { JsonValue } from "../json/value.ts";
import { dotted, field, firstLabel, type Hook, has, hasHeader, idLabel } from "./hook.ts";

interface Provider {
  name: string;
  /** A guess from what anyone can send. It proves nothing. */
  sent(hook: Hook): boolean;
  /** Where this is missing or gives nothing, the general rules apply. */
  eventType?(hook: Hook): string | undefined;
  /** The paths that may hold the subject's id, the best first. Where this is missing, the general rules apply. */
  subjects?(hook: Hook): string[];
  /** What is the same in each attempt at one delivery, and in no other. */
  deliveryId?(hook: Hook): string | undefined;
}

function byHeader(...names: string[]): Provider["sent"] {
  return (hook) => hasHeader(hook, ...names);
}

function inHeader(...names: string[]): Provider["deliveryId"] {
  return ({ headers }) => names.map((name) => headers[name]).find(Boolean);
}

function inBody(path: string): Provider["deliveryId"] {
  return (hook) => idLabel(field(hook, path));
}

/** Every one of them, or nothing. */
function joined(parts: (JsonValue | undefined)[]): string | undefined {
  const ids = parts.map(idLabel);
  return ids.length > 0 && ids.every(Boolean) ? JSON.stringify(ids) : undefined;
}

/** What a GitHub event is about, where that is not the object named like the event. The rest is its setting. */
const GITHUB_OBJECTS = [
  "comment",
  "review",
  "thread",
  "pull_request",
  "issue",
  "discussion",
  "alert",
  "forkee",
  "rule",
  "key",
  "hook",
];
const GITHUB_SETTINGS = ["member", "team", "repository", "organization", "installation"];

const DISCORD_INTERACTIONS = ["ping", "application_command", "message_component", "autocomplete", "modal_submit"];

/** The first that matches wins, so a provider comes before any whose headers it also sends. */
export const PROVIDERS: Provider[] = [
  {
    name: "github",
    sent: byHeader("x-github-event"),
    deliveryId: inHeader("x-github-delivery"),
    eventType: (hook) => dotted(hook.headers["x-github-event"], field(hook, "action")),
    subjects: ({ headers }) =>
      [String(headers["x-github-event"]).replace(/\W/g, "_"), ...GITHUB_OBJECTS, ...GITHUB_SETTINGS].flatMap((name) =>
        ["id", "node_id", "number", "ghsa_id"].map((key) => `${name}.${key}`),
      ),
  },
  {
    name: "stripe",
    sent: (hook) => hasHeader(hook, "stripe-signature") || (field(hook, "object") === "event" && has(hook, "livemode")),
    deliveryId: inBody("id"),
    subjects: () => ["data.object.id", "related_object.id"],
  },
  {
    name: "shopify",
    sent: byHeader("x-shopify-topic", "shopify-topic", "x-shopify-hmac-sha256", "shopify-hmac-sha256"),
    deliveryId: inHeader("x-shopify-webhook-id", "shopify-webhook-id"),
    eventType: ({ headers }) => headers["x-shopify-topic"] ?? headers["shopify-topic"],
    subjects: () => ["id", "inventory_item_id"],
  },
  {
    name: "slack",
    sent: byHeader("x-slack-signature"),
    deliveryId: inBody("event_id"),
    eventType: (hook) => firstLabel(hook, "event.type", "command"),
    subjects: () => ["event.message.ts", "event.item.ts", "event.ts", "event.user.id", "event.channel.id", "view.id"],
  },
  {
    name: "gitlab",
    sent: byHeader("x-gitlab-event"),
    deliveryId: inHeader("webhook-id"),
    eventType: (hook) => dotted(firstLabel(hook, "object_kind", "event_name"), field(hook, "object_attributes.action")),
    subjects: () => ["object_attributes.id", "build_id", "deployment_id", "project.id"],
  },
  {
    name: "sendgrid",
    sent: (hook) => hasHeader(hook, "x-twilio-email-event-webhook-signature") || has(hook, "[0].sg_event_id"),
    deliveryId: ({ body }) => joined([body].flat().map((event) => field({ headers: {}, body: event }, "sg_event_id"))),
    subjects: () => ["[0].sg_message_id"],
  },
  {
    name: "twilio",
    sent: byHeader("x-twilio-signature"),
    deliveryId: inHeader("i-twilio-idempotency-token"),
    eventType: (hook) =>
      firstLabel(hook, "EventType") ??
      (has(hook, "CallSid") ? dotted("call", field(hook, "CallStatus")) : undefined) ??
      (has(hook, "MessageSid") ? dotted("message", firstLabel(hook, "MessageStatus", "SmsStatus")) : undefined),
    subjects: () => ["MessageSid", "CallSid", "ConversationSid"],
  },
  {
    name: "discord",
    sent: byHeader("x-signature-ed25519"),
    deliveryId: inBody("id"),
    eventType(hook) {
      const type = Number(idLabel(field(hook, "type")));
      return firstLabel(hook, "event.type") ?? (type === 0 ? "ping" : DISCORD_INTERACTIONS[type - 1]);
    },
    subjects: () => ["event.data.id", "message.id", "data.id"],
  },
  { name: "paddle", sent: byHeader("paddle-signature"), deliveryId: inBody("notification_id") },
  {
    name: "linear",
    sent: byHeader("linear-signature", "linear-delivery"),
    deliveryId: inHeader("linear-delivery"),
    eventType: (hook) => dotted(field(hook, "type"), field(hook, "action")),
  },
  { name: "zoom", sent: byHeader("x-zm-signature") },
  {
    name: "meta",
    sent: (hook) => hasHeader(hook, "x-hub-signature-256") && has(hook, "object", "entry"),
    eventType: (hook) => dotted(field(hook, "object"), field(hook, "entry[0].changes[0].field")),
    subjects: () =>
      ["messages", "statuses"].map((list) => `entry[0].changes[0].value.${list}[0].id`).concat("entry[0].id"),
  },
  {
    name: "twitch",
    sent: byHeader("twitch-eventsub-message-id", "twitch-eventsub-message-signature"),
    deliveryId: inHeader("twitch-eventsub-message-id"),
    eventType({ headers }) {
      const message = headers["twitch-eventsub-message-type"] ?? "notification";
      return message === "notification" ? headers["twitch-eventsub-subscription-type"] : message;
    },
    subjects: () => ["event.id", "event.broadcaster_user_id"],
  },
  { name: "square", sent: byHeader("x-square-hmacsha256-signature"), deliveryId: inBody("event_id") },
  {
    name: "hubspot",
    sent: byHeader("x-hubspot-signature-v3", "x-hubspot-signature"),
    eventType: (hook) => firstLabel(hook, "[0].subscriptionType", "subscriptionType"),
    subjects: () => ["[0].objectId", "objectId"],
  },
  {
    name: "mailgun",
    sent: (hook) => has(hook, "signature.token", "event-data"),
    deliveryId: (hook) => joined([field(hook, "event-data.id"), field(hook, "event-data.timestamp")]),
    eventType: (hook) => firstLabel(hook, "event-data.event"),
    subjects: () => ["event-data.message.headers.message-id"],
  },
  { name: "svix", sent: byHeader("svix-id", "svix-signature"), deliveryId: inHeader("svix-id") },
  { name: "standard-webhooks", sent: byHeader("webhook-signature"), deliveryId: inHeader("webhook-id") },
];
