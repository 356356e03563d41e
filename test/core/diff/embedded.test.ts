import { expect, test } from "vitest";
import { toJsonPatch } from "../../../core/index.ts";
import { sketch } from "./sketch.ts";

const wrap = (value, times) => (times === 0 ? value : wrap({ m: JSON.stringify(value) }, times - 1));

test.each([
  ['{"a":1,"b":2}', '{"a":1,"b":3}', ["changed m.b"]],
  ["[1,2]", "[1,2,3]", ["added m[2]"]],
  ['{"a":1,"b":2}', ' { "b": 2, "a": 1.0 }\n', []],
  ['{"id":9007199254740993}', '{"id":9007199254740992}', ["changed m.id"]],
  ['{"a":1}', '{"a":2', ["changed m"]],
  ["[note] one [x]", "[note] two [x]", ["changed m"]],
  ['{"a":1}', '{"a":}', ["changed m"]],
  ["1", "1.0", ["changed m"]],
  ['{"a":1}', { a: 1 }, ["changed m"]],
  ["{}", "[]", ["changed m"]],
])("the string %j against %j is %j", (a, b, expected) => {
  expect(sketch({ m: a }, { m: b })).toEqual(expected);
});

test("strings within strings are looked into four times over", () => {
  expect(sketch(wrap({ n: 1 }, 4), wrap({ n: 2 }, 4))).toEqual(["changed m.m.m.m.n"]);
  expect(sketch(wrap({ n: 1 }, 6), wrap({ n: 2 }, 6))).toEqual(["changed m.m.m.m.m"]);
});

test("a patch replaces such a string whole, even if only its spacing changed", () => {
  expect(toJsonPatch({ m: "[1]" }, { m: "[ 1 ]" })).toEqual([{ op: "replace", path: "/m", value: "[ 1 ]" }]);
});
