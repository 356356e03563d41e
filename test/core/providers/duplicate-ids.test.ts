import { describe, expect, it } from "vitest";
import { deliveryIdOf } from "../../../core/providers/delivery-id.ts";

const idOf = (headers, body = {}, setting = {}) => deliveryIdOf({ headers, body }, setting);

describe("a delivery's id", () => {
  it.each([
    ["github", { "x-github-event": "push", "x-github-delivery": "d" }, {}, "d"],
    ["stripe", { "stripe-signature": "" }, { id: "evt_1" }, "evt_1"],
    ["shopify", { "shopify-topic": "a", "shopify-webhook-id": "d" }, { id: 1 }, "d"],
    ["slack", { "x-slack-signature": "" }, { event_id: "Ev1" }, "Ev1"],
    ["gitlab", { "x-gitlab-event": "a", "webhook-id": "d" }, {}, "d"],
    ["sendgrid", {}, [{ sg_event_id: "a" }, { sg_event_id: "b" }], '["a","b"]'],
    ["twilio", { "x-twilio-signature": "", "i-twilio-idempotency-token": "d" }, {}, "d"],
    ["discord", { "x-signature-ed25519": "" }, { id: "1" }, "1"],
    ["paddle", { "paddle-signature": "" }, { event_id: "e", notification_id: "n" }, "n"],
    ["linear", { "linear-delivery": "d" }, {}, "d"],
    ["twitch", { "twitch-eventsub-message-id": "d" }, {}, "d"],
    ["square", { "x-square-hmacsha256-signature": "" }, { event_id: "e" }, "e"],
    ["mailgun", {}, { signature: { token: "t" }, "event-data": { id: "a", timestamp: 1.5 } }, '["a","1.5"]'],
    ["svix", { "svix-id": "d" }, {}, "d"],
    ["standard-webhooks", { "webhook-signature": "", "webhook-id": "d" }, {}, "d"],
  ])("is found for %s, ahead of Idempotency-Key", (name, headers, body, id) => {
    expect(idOf({ ...headers, "idempotency-key": "k" }, body)).toEqual([`provider ${name}`, id]);
  });

  it("is Idempotency-Key where the provider gives none", () => {
    for (const headers of [{}, { "x-gitlab-event": "a" }, { "x-zm-signature": "" }]) {
      expect(idOf({ ...headers, "idempotency-key": "k" })).toEqual(["header idempotency-key", "k"]);
    }
  });

  it("is missing for an empty value, an unsent header and a batch that is not named in full", () => {
    expect(idOf({ "idempotency-key": "" })).toBeUndefined();
    expect(idOf({ "svix-id": "d" }, {}, { header: "constructor" })).toBeUndefined();
    expect(idOf({}, [{ sg_event_id: "a" }, {}])).toBeUndefined();
    expect(idOf({ "x-twilio-email-event-webhook-signature": "" }, [])).toBeUndefined();
  });
});
