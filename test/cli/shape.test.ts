import { expect, inject, test } from "vitest";
import { driftBetween } from "../../cli/shape/drift.ts";
import { learn } from "../../core/shapes/learn.ts";
import { newShape, presentShape } from "../../core/shapes/model.ts";
import { post } from "../support/following.ts";
import { newEndpoint } from "../support/http.ts";
import { userOf } from "./run-cli.ts";

/** Files like this are in people's repositories. It must pass as it is in every later release. */
const VERSION_1 = `{"version":1,"shapes":[
  {"event_type":"paid","count":1,"truncated":false,"fields":[
    {"path":"","types":["object"],"count":1,"parent_count":1,"first_seq":1,"first_seen_at":"2026-01-01T00:00:00.000Z"},
    {"path":"type","types":["string"],"count":1,"parent_count":1,"first_seq":1,"first_seen_at":"2026-01-01T00:00:00.000Z"},
    {"path":"total","types":["number"],"count":1,"parent_count":1,"first_seq":1,"first_seen_at":"2026-01-01T00:00:00.000Z"}
  ]}
]}`;

const server = inject("server");

async function endpointWith(...bodies) {
  const endpoint = await newEndpoint(server.url);
  for (const body of bodies) await post(endpoint.url, body);
  return endpoint;
}

function shapeOf(bodies) {
  const sighting = { seq: 1, at: 0 };
  const shape = newShape(sighting);
  for (const body of bodies) learn(shape, body, sighting);
  return presentShape(null, shape);
}

const wide = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`k_${at}`, 1]));
const tooWide = { a: wide(240), b: wide(240), c: wide(240), d: wide(240), e: wide(240) };

test.each([
  ["other values", [{ a: 1, b: [1] }], [{ a: 2, b: [] }], []],
  ["an optional field that is absent", [{ a: 1 }, {}], [{}], []],
  ["the first value of a null, or items of an empty array", [{ a: null, b: [] }], [{ a: { c: 1 }, b: [{ c: 1 }] }], []],
  ["other keys of a map", [{ m: { ord_1001: 1 } }], [{ m: { ord_1002: 2, north: 3 } }], []],
  ["fields that a truncated shape left out", [tooWide], [{ ...tooWide, f: 1 }], []],
  ["a new subtree", [{}], [{ a: { b: 1 } }], ["added a"]],
  ["a new field beside data keys", [{ ord_1001: 1, n: 1 }], [{ n: 1, a: 1 }], ["added a"]],
  ["a lost subtree", [{ a: { b: 1 } }], [{}], ["dropped a"]],
  ["a field that one item lacks", [[{ "a.b": 1 }]], [[{ "a.b": 1 }, {}]], ['dropped [*]["a.b"]']],
  ["an object that became null", [{ a: { b: 1 } }], [{ a: null }], ["retyped a"]],
  ["a map's values", [{ ord_1001: 1 }], [{ ord_1002: "1" }], ["retyped *"]],
])("drift for %s", (_, saved, current, expected) => {
  expect(driftBetween(shapeOf(saved), shapeOf(current)).map(({ change, path }) => `${change} ${path}`)).toEqual(
    expected,
  );
});

test("shapes print as text, JSON Schema and TypeScript", async () => {
  const { hookdiff } = userOf(server);
  const { slug } = await endpointWith({ type: "paid", total: 1 }, { type: "paid" }, [true]);
  const [text, schema, types, several] = await Promise.all([
    hookdiff(["shape", slug, "--event-type", "paid"]),
    hookdiff(["shape", slug, "--event-type", "paid", "--format", "json-schema"]),
    hookdiff(["shape", slug, "--event-type", "", "--format", "typescript"]),
    hookdiff(["shape", slug, "--format", "typescript"]),
  ]);
  expect(text.stdout).toBe(
    "paid  2 requests\n  (whole body)  object\n  type          string\n  total         number  in 1 of 2\n",
  );
  expect(JSON.parse(schema.stdout)).toMatchObject({ title: "paid", required: ["type"] });
  expect(types.stdout).toBe("export type Payload = boolean[];\n");
  expect(several).toMatchObject({ code: 2, stderr: expect.stringContaining('--event-type one of "", "paid"') });
});

test("--check passes what was saved, and then says what drifted", async () => {
  const { hookdiff } = userOf(server);
  const { slug, url } = await endpointWith({ type: "paid", total: 1, id: 1 }, { type: "sent" });
  const saved = await Promise.all(
    [[], ["--event-type", "sent"]].map((only) => hookdiff(["shape", slug, "--json", ...only])),
  );
  const check = (at, ...flags) => hookdiff(["shape", slug, "--check", "-", ...flags], { input: saved[at].stdout });
  expect(await check(0)).toEqual({ code: 0, stdout: "No drift in 2 shapes\n", stderr: "" });

  for (const body of [{ type: "paid", total: "1", tax: 0 }, { type: "refunded" }]) await post(url, body);
  const [text, json, narrow] = await Promise.all([check(0), check(0, "--json"), check(1)]);
  expect([text.code, ...text.stdout.trimEnd().split("\n")]).toEqual([
    1,
    "paid  ~ total: number → string | number",
    "paid  - id: missing, and was always there",
    "paid  + tax: new, number",
    "refunded  + (whole body): a new event type",
    "4 changes in 3 shapes",
  ]);
  expect(JSON.parse(json.stdout)[2]).toEqual({ event_type: "paid", change: "added", path: "tax", now: ["number"] });
  expect(narrow).toMatchObject({ code: 0, stdout: "No drift in 1 shape\n" });
});

test("--check reads version 1 as PowerShell saves it, and never passes what it could not compare", async () => {
  const { hookdiff } = userOf(server);
  const [{ slug }, empty] = [await endpointWith({ type: "paid", total: 5 }), await endpointWith()];
  const cases = [
    [slug, Buffer.from(`\ufeff${VERSION_1.replaceAll("\n", "\r\n")}`, "utf16le"), 0, /^No drift/],
    [empty.slug, VERSION_1, 2, /no shapes yet/],
    [slug, VERSION_1.replace('"version":1', '"version":2'), 2, /version 2.*Upgrade/],
    [slug, VERSION_1.replace('"number"', '"int"'), 2, /shapes\[0\]\.fields\[2\]\.types\[0\]/],
    [slug, '{"type": "object"}', 2, /not a file of saved shapes\. Save one with/],
  ];
  const results = await Promise.all(cases.map(([name, input]) => hookdiff(["shape", name, "--check", "-"], { input })));
  expect(results.map(({ code, stdout, stderr }) => [code, stdout + stderr])).toEqual(
    cases.map(([, , code, message]) => [code, expect.stringMatching(message)]),
  );
});
