import { expect, test } from "vitest";
import { diffReport, PathError, toJsonPatch } from "../../../core/index.ts";
import { line, sketch } from "./sketch.ts";

const event = (n) => ({
  id: n,
  "a.b": n,
  data: {
    id: n,
    paid_at: n,
    items: [
      { sku: "A", ts: n },
      { sku: "B", ts: n },
    ],
  },
});

test.each([
  ["id", ["id"]],
  ["*.id", ["data.id"]],
  ["**.id", ["id", "data.id"]],
  ['["a.b"]', ['["a.b"]']],
  ["**.*_at", ["data.paid_at"]],
  ["data.items[*].ts", ["data.items[0].ts", "data.items[1].ts"]],
  ["data.items[1]", ["data.items[1].ts"]],
  ["data.items.*.ts", []],
  ["data[*]", []],
  ["data", ["data.id", "data.paid_at", "data.items[0].ts", "data.items[1].ts"]],
])("%s hides %j, and the rest is still shown", (pattern, hidden) => {
  const { entries, ignored } = diffReport(event(1), event(2), { ignore: [pattern] });
  expect(ignored.map(({ path }) => path)).toEqual(hidden);
  expect(entries).toHaveLength(6 - hidden.length);
});

test("ignored fields have no say in which items are alike", () => {
  const rows = (round) => ["x", "y"].map((v, n) => ({ id: round + n, ts: round, v }));
  expect(sketch(rows(10), rows(20), { ignore: ["[*].id", "[*].ts"] })).toEqual([]);
  expect(sketch([{ id: 1 }], [{ id: 2 }], { ignore: ["[*].id"] })).toEqual([]);
});

test("an added subtree is shown though it holds an ignored field", () => {
  expect(diffReport({}, { a: { id: 1 } }, { ignore: ["**.id"] }).entries.map(line)).toEqual(["added a"]);
});

test("a pattern that cannot be read is refused, even when nothing differs", () => {
  expect(() => diffReport(1, 1, { ignore: ["a["] })).toThrow(PathError);
});

test("a patch leaves out what is ignored", () => {
  const side = (n, list) => ({
    n,
    ts: n,
    list,
    rows: [{ id: 1, ts: n }],
    text: `{"ts":${n}}`,
    more: `{"ts":${n},"v":${n}}`,
  });
  expect(toJsonPatch(side(1, [1]), side(2, [1, 2]), { ignore: ["**.ts", "list[*]"] })).toEqual([
    { op: "replace", path: "/n", value: 2 },
    { op: "replace", path: "/more", value: '{"ts":2,"v":2}' },
  ]);
});
