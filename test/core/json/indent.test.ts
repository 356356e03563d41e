import fc from "fast-check";
import { expect, test } from "vitest";
import { indentJson } from "../../../core/json/indent.ts";

const indented = (json) =>
  indentJson(json)
    .map(({ depth, text }) => "  ".repeat(depth) + text)
    .join("\n");

test("any document is laid out as JSON.stringify would", () => {
  const property = fc.property(fc.jsonValue({ stringUnit: "binary" }), fc.nat(3), (value, gap) => {
    expect(indented(JSON.stringify(value, null, gap))).toBe(JSON.stringify(value, null, 2));
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test("digits, escapes and repeated keys stay as sent", () => {
  expect(indented('{"a":2.50,"a":"\\u0041\\/ {,\\"","b":[ ]}')).toBe(
    '{\n  "a": 2.50,\n  "a": "\\u0041\\/ {,\\"",\n  "b": []\n}',
  );
});
