import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseJson } from "../../../core/json/parse.ts";
import { compilePatterns } from "../../../core/path/patterns.ts";
import { select } from "../../../core/path/select.ts";
import { detect } from "../../../core/providers/detect.ts";
import { PROVIDERS } from "../../../core/providers/providers.ts";
import { GITHUB_EXAMPLES } from "./github-examples.ts";

/** Headers are written `name=value name`. Gives "provider event_type path=id", and checks that the path leads there. */
function brief(written, body) {
  const pairs = written.split(" ").filter(Boolean);
  const headers = Object.fromEntries(pairs.map((pair) => [...pair.split("="), "x"]));
  const { provider, event_type, subject } = detect(headers, body);
  if (subject) expect(String(select(body, compilePatterns([subject.path]))[0].value)).toBe(subject.id);
  return `${provider} ${event_type} ${subject && `${subject.path}=${subject.id}`}`;
}

const whatsApp = {
  object: "wa",
  entry: [{ id: "1", changes: [{ field: "messages", value: { messages: [{ id: "m" }] } }] }],
};
const mailgun = {
  signature: { token: "t" },
  "event-data": { event: "opened", id: "e", message: { headers: { "message-id": "m" } } },
};

const KNOWN = [
  [
    "x-github-event=pull_request",
    { action: "opened", pull_request: { id: 5 } },
    "github pull_request.opened pull_request.id=5",
  ],
  [
    "x-github-event=issue_comment",
    { action: "edited", issue: { id: 1 }, comment: { id: 2 } },
    "github issue_comment.edited comment.id=2",
  ],
  ["x-github-event=push", { repository: { id: 9 } }, "github push repository.id=9"],
  [
    "x-github-event=issues",
    { payload: '{"action":"closed","issue":{"id":3}}' },
    "github issues.closed payload.issue.id=3",
  ],
  ["x-github-event=ping", undefined, "github ping null"],
  [
    "stripe-signature",
    { id: "evt_1", type: "charge.failed", data: { object: { id: "ch_1" } } },
    "stripe charge.failed data.object.id=ch_1",
  ],
  [
    "",
    { id: "evt_1", object: "event", livemode: false, type: "balance.available", data: { object: {} } },
    "stripe balance.available null",
  ],
  ["x-shopify-topic=orders/paid", parseJson('{"id":820982911946154508}'), "shopify orders/paid id=820982911946154508"],
  ["shopify-topic=Product", {}, "shopify Product null"],
  [
    "x-slack-signature",
    { type: "event_callback", event: { type: "message", ts: "1.2" } },
    "slack message event.ts=1.2",
  ],
  ["x-slack-signature", { type: "url_verification" }, "slack url_verification null"],
  ["x-slack-signature", { command: "/ship" }, "slack /ship null"],
  [
    "x-slack-signature",
    { payload: '{"type":"view_closed","view":{"id":"V1"}}' },
    "slack view_closed payload.view.id=V1",
  ],
  [
    "x-gitlab-event",
    { object_kind: "issue", object_attributes: { id: 4, action: "open" } },
    "gitlab issue.open object_attributes.id=4",
  ],
  ["x-gitlab-event=Hook", {}, "gitlab Hook null"],
  ["", [{ event: "open", sg_event_id: "e", sg_message_id: "m" }], "sendgrid open [0].sg_message_id=m"],
  ["x-twilio-signature", { MessageSid: "SM1", SmsStatus: "received" }, "twilio message.received MessageSid=SM1"],
  ["x-twilio-signature", { CallSid: "CA1", CallStatus: "ringing" }, "twilio call.ringing CallSid=CA1"],
  ["x-twilio-signature", {}, "twilio null null"],
  ["x-signature-ed25519", { type: 2, id: "9", data: { id: "7" } }, "discord application_command data.id=7"],
  ["x-signature-ed25519", { type: 0 }, "discord ping null"],
  ["x-signature-ed25519", { type: 1, event: { type: "ENTITLEMENT_CREATE" } }, "discord ENTITLEMENT_CREATE null"],
  ["paddle-signature", { event_type: "price.updated", data: { id: "pri_1" } }, "paddle price.updated data.id=pri_1"],
  ["linear-signature", { type: "Issue", action: "update", data: { id: "a" } }, "linear Issue.update data.id=a"],
  [
    "x-zm-signature",
    { event: "meeting.ended", payload: { object: { id: 8 } } },
    "zoom meeting.ended payload.object.id=8",
  ],
  ["x-hub-signature-256", whatsApp, "meta wa.messages entry[0].changes[0].value.messages[0].id=m"],
  [
    "twitch-eventsub-message-id twitch-eventsub-subscription-type=stream.online",
    { event: { id: "3" } },
    "twitch stream.online event.id=3",
  ],
  ["twitch-eventsub-message-id twitch-eventsub-message-type=revocation", {}, "twitch revocation null"],
  ["x-square-hmacsha256-signature", { type: "payment.created", data: { id: "p" } }, "square payment.created data.id=p"],
  [
    "x-hubspot-signature-v3",
    [{ subscriptionType: "deal.creation", objectId: 6 }],
    "hubspot deal.creation [0].objectId=6",
  ],
  ["", mailgun, "mailgun opened event-data.message.headers.message-id=m"],
  ["svix-id", { type: "user.created", data: { id: "user_1" } }, "svix user.created data.id=user_1"],
  [
    "webhook-signature",
    { type: "email.sent", data: { email_id: "e" } },
    "standard-webhooks email.sent data.email_id=e",
  ],
];

test.each(KNOWN)("%s %j is %s", (headers, body, expected) => {
  expect(brief(headers, body)).toBe(expected);
});

test("every provider has an example", () => {
  expect(new Set(KNOWN.map(([, , expected]) => expected.split(" ")[0]))).toEqual(
    new Set(PROVIDERS.map(({ name }) => name)),
  );
});

describe("an unknown sender", () => {
  test.each([
    ["ce-type=com.shop.order ce-id=1", { id: 7 }, "com.shop.order id=7"],
    ["", { specversion: "1.0", id: "1", type: "a.b", subject: "file.txt" }, "a.b subject=file.txt"],
    ["x-shop-event=sold", { type: "book" }, "sold null"],
    ["x-event-key=repo:push", undefined, "repo:push null"],
    ["x-event-id=4", { id: 4 }, "null null"],
    ["", { event: "order.paid", type: "book", id: 1, order: { id: 2 } }, "order.paid order.id=2"],
    ["", { type: "order.paid", id: 1, order_id: 2 }, "order.paid order_id=2"],
    ["", { type: "order.paid", id: 1 }, "order.paid null"],
    ["", { id: 1, data: { total: 5 } }, "null null"],
    ["", { id: "evt_1" }, "null null"],
    ["", { id: 0, status: "paid" }, "null id=0"],
    ["", { event: "sold", payload: '{"type":"book"}' }, "sold null"],
    ["", { payload: '[{"eventType":"made","data":{"id":1}}]' }, "made payload[0].data.id=1"],
    ["x-hub-signature-256", { type: 3 }, "null null"],
    ["", { type: "x".repeat(201), id: "y".repeat(201) }, "null null"],
    ["", { event: "a\u0000b", type: " ", id: "\ud800" }, "null null"],
  ])("with %j and %j gives %s", (headers, body, expected) => {
    expect(brief(headers, body)).toBe(`null ${expected}`);
  });
});

test("GitHub's examples have their event type, and nearly all a subject", () => {
  const found = GITHUB_EXAMPLES.map(({ name, headers, body }) => {
    const { event_type, subject } = detect(headers, body);
    expect(event_type).toBe(body.action ? `${name}.${body.action}` : name);
    if (name === "pull_request") expect(subject).toEqual({ path: "pull_request.id", id: String(body.pull_request.id) });
    return subject;
  });
  expect(found.filter(Boolean).length / found.length).toBeGreaterThan(0.95);
});

test("no value in any field that a provider reads makes detection throw", () => {
  const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant({ toString: 1, valueOf: 1 }));
  const check = ([headers, body], index, value) => {
    const keys = Object.keys(body ?? {});
    const spoiled =
      keys.length > 0 ? Object.assign(structuredClone(body), { [keys[index % keys.length]]: value }) : value;
    expect(brief(headers, spoiled)).toMatch(/^[a-z-]+ /);
  };
  fc.assert(fc.property(fc.constantFrom(...KNOWN.filter(([h]) => !h.includes("shopify"))), fc.nat(), junk, check), {
    seed: 3,
    numRuns: 1000,
  });
});
