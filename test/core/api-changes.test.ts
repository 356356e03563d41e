import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { breakingChanges } from "../upgrades/api-changes.ts";

const read = (name) =>
  JSON.parse(readFileSync(new URL(`../upgrades/releases/0.1.0/${name}.json`, import.meta.url), "utf8"));
const DOCUMENTS = { openapi: read("openapi"), asyncapi: read("asyncapi") };
const LIST = "/api/endpoints/{slug}/requests/";
const TEXT = { type: "string" };

function changesBy(edit) {
  const { openapi, asyncapi } = structuredClone(DOCUMENTS);
  const { paths, components } = openapi;
  const limit = paths[LIST].get.parameters.find(({ name }) => name === "limit");
  const { Delivery: reply, NewDestination: input } = components.schemas;
  edit({
    paths,
    list: paths[LIST].get,
    limit,
    reply,
    input,
    ...components.schemas,
    ...asyncapi.components,
    ...asyncapi,
  });
  return [...breakingChanges(DOCUMENTS.openapi, openapi), ...breakingChanges(DOCUMENTS.asyncapi, asyncapi)];
}

test.each([
  [`GET ${LIST} is gone`, ({ paths }) => delete paths[LIST].get],
  ["200 is gone", ({ list }) => delete list.responses[200]],
  ["200.Link is gone", ({ list }) => delete list.responses[200].headers.Link],
  ["access lost the value viewer", ({ list }) => Object.assign(list, { "x-access": "owner" })],
  [".seq is gone", ({ reply }) => delete reply.properties.seq],
  [".attempts[*].at is gone", ({ reply }) => delete reply.properties.attempts.items.properties.at],
  ["may lack id", ({ reply }) => reply.required.shift()],
  [".status lost the value dead", ({ reply }) => reply.properties.status.enum.pop()],
  [".seq may now be string", ({ reply }) => Object.assign(reply.properties.seq, TEXT)],
  [".seq may now be null", ({ reply }) => Object.assign(reply.properties.seq, { type: ["integer", "null"] })],
  [".id has another format", ({ reply }) => delete reply.properties.id.format],
  ["requires name", ({ input }) => input.required.push("name")],
  [".paused is gone", ({ input }) => delete input.properties.paused],
  [".name no longer takes null", ({ input }) => Object.assign(input.properties.name, TEXT)],
  [".name has a lower maxLength", ({ input }) => input.properties.name.maxLength--],
  [".name has a higher minLength", ({ input }) => Object.assign(input.properties.name, { minLength: 2 })],
  [".name has another pattern", ({ input }) => Object.assign(input.properties.name, { pattern: "^a" })],
  [".url takes only listed values", ({ input }) => Object.assign(input.properties.url, { enum: ["a"] })],
  [".signing lost the value standard-webhooks", ({ input }) => input.properties.signing.enum.pop()],
  ["no longer takes number", ({ input }) => Object.assign(input.properties.timeout_seconds, { type: "integer" })],
  ["lost the value email", ({ NewChannel }) => NewChannel.oneOf.pop()],
  ["ImportHead requires ip", ({ ImportHead }) => ImportHead.required.push("ip")],
  ["requires limit", ({ limit }) => Object.assign(limit, { required: true })],
  [".limit has a lower maximum", ({ limit }) => limit.schema.maximum--],
  [".limit has another default", ({ limit }) => limit.schema.default--],
  ["requires (body)", ({ list }) => Object.assign(list, { requestBody: { required: true } })],
  ["sends gap.to_seq is gone", ({ messages }) => delete messages.gap.payload.properties.to_seq],
  ["receives ping is gone", ({ operations }) => delete operations.receivePing],
  ["requires after", ({ channels }) => Object.assign(channels.socket.bindings.ws.query, { required: ["after"] })],
])("it finds that %s", (change, edit) => {
  expect(changesBy(edit)).toContainEqual(expect.stringContaining(change));
});

test("additions, wider inputs and new wording break nothing", () => {
  const changes = changesBy(({ paths, list, limit, reply, input, NewChannel, messages }) => {
    paths["/api/new/"] = { get: list };
    list.summary = "Other words";
    list.parameters.push({ name: "since", in: "query", schema: TEXT });
    limit.schema.maximum++;
    reply.properties.region = TEXT;
    reply.required.push("region");
    reply.properties.status.enum.push("held");
    reply.properties.event_type.type = "string";
    input.properties.region = TEXT;
    input.required = [];
    input.properties.paused.type = ["boolean", "null"];
    delete input.properties.name.maxLength;
    NewChannel.oneOf.unshift({ type: "object", properties: { type: { const: "pager" } }, required: ["type"] });
    messages.gap.payload.properties.reason = TEXT;
  });
  expect(changes).toEqual([]);
});
