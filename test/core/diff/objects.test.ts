import { expect, test } from "vitest";
import { diff } from "../../../core/diff/entries.ts";
import { sketch } from "./sketch.ts";

test.each([
  ['{"a":1,"b":[{"c":2}]}', '{"b":[{"c":2}],"a":1}', []],
  ['{"a":{"b":1}}', '{"a":{"b":2}}', ["changed a.b"]],
  ['{"a":null}', "{}", ["removed a"]],
  ["{}", '{"a":{"b":{"c":1}}}', ["added a"]],
  ['{"a":"1"}', '{"a":1}', ["changed a"]],
  ['{"a":[]}', '{"a":{}}', ["changed a"]],
  ["1", "true", ["changed"]],
  ['{"a":1.0,"b":1e3}', '{"a":1,"b":1000}', []],
  ['{"id":9007199254740993}', '{"id":9007199254740992}', ["changed id"]],
  ['{"a.b":1,"":1,"é":1}', '{"a.b":2,"":2,"é":2}', ['changed ["a.b"]', 'changed [""]', "changed é"]],
  ["{}", '{"__proto__":1,"constructor":2}', ["added __proto__", "added constructor"]],
  [
    '{"w":0,"a":1,"x":0,"y":0,"b":1}',
    '{"a":2,"n":0,"b":2}',
    ["removed w", "changed a", "removed x", "removed y", "added n", "changed b"],
  ],
])("%s against %s is %j", (a, b, expected) => {
  expect(sketch(a, b)).toEqual(expected);
});

test("an entry carries the values it has", () => {
  expect(diff({ a: 1, b: 2 }, { a: 3, c: 4 })).toStrictEqual([
    { path: "a", type: "changed", oldValue: 1, newValue: 3 },
    { path: "b", type: "removed", oldValue: 2 },
    { path: "c", type: "added", newValue: 4 },
  ]);
});
