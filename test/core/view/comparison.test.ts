import { expect, test } from "vitest";
import { compareBodies } from "../../../core/view/comparison.ts";
import { bracketed, columns, content, unpaged } from "./content.ts";

const changesOf = async (a, b, type) => unpaged((await compareBodies(content(a, type), content(b, type))).changes);

test("each value stands level with its counterpart, and each side is valid JSON", async () => {
  expect(await columns({ id: 1, total: 1200, gone: [true] }, { id: 1, total: 1500 })).toEqual([
    "same: { | {",
    'same:   "id": 1, |   "id": 1,',
    'changed:   "total": 1«2»00, |   "total": 1«5»00',
    'removed:   "gone": [ |',
    "removed:     true |",
    "removed:   ] |",
    "same: } | }",
  ]);
});

test("reordered keys stay level, and an added key stands where it was sent", async () => {
  expect(await columns({ o: { a: 1, b: {} } }, { n: 0, o: { b: {}, a: 1 } })).toEqual([
    "same: { | {",
    'added:  |   "n": 0,',
    'same:   "o": { |   "o": {',
    'same:     "b": {}, |     "b": {},',
    'same:     "a": 1 |     "a": 1',
    "same:   } |   }",
    "same: } | }",
  ]);
});

test("numbers keep their spelling on each side", async () => {
  expect(await columns('{"a":1.0,"b":9007199254740993}', '{"a":1,"b":9007199254740992}')).toEqual([
    "same: { | {",
    'same:   "a": 1.0, |   "a": 1,',
    'changed:   "b": 900719925474099«3» |   "b": 900719925474099«2»',
    "same: } | }",
  ]);
});

test("a value that changes kind is drawn whole on both sides", async () => {
  expect(await columns("null", { a: 1 })).toEqual(["changed: «null» | «{»", 'changed:  |   "a": 1', "changed:  | }"]);
});

test("an empty body is no value at all", async () => {
  expect(await columns("", "")).toEqual([]);
  expect(await columns("", "1")).toEqual(["added:  | 1"]);
  expect(await columns("1", "")).toEqual(["removed: 1 |"]);
});

test("a change has its path, its marked values and its row", async () => {
  const [change] = await changesOf({ a: { status: "open" } }, { a: { status: "paid" } });
  expect(change).toMatchObject({ type: "changed", path: "a.status", row: 2 });
  expect([change.before, change.after].map(bracketed)).toEqual(['"«open»"', '"«paid»"']);
});

test("a number is read as a time only when its key and its size both say so", async () => {
  const changes = await changesOf(
    { ended_at: 1767277925 },
    { paid_at: 1767277925, createdAt: 1767277925123, id: 1767277925, timestamp: 5 },
  );
  expect(Object.fromEntries(changes.map(({ path, time }) => [path, time]))).toEqual({
    ended_at: 1767277925000,
    paid_at: 1767277925000,
    createdAt: 1767277925123,
  });
});

test("past the row limit, the counts stay whole", async () => {
  const numbered = (offset) =>
    Object.fromEntries(Array.from({ length: 10 }, (_, at) => [`k${at}`, { n: at + offset }]));
  const comparison = await compareBodies(content({ ...numbered(0), z: [1, [2, 3]] }), content(numbered(1)), {
    maxRows: 4,
  });
  expect(comparison).toMatchObject({ truncated: true, counts: { changed: 10, removed: 1 }, rows: { length: 4 } });
  expect(unpaged(comparison.changes).map(({ row }) => row)).toEqual([2, undefined, undefined, undefined]);
  expect((await compareBodies(content(""), content([[1, 2], 3]), { maxRows: 2 })).rows.length).toBe(2);
});

test("a moved item stands at its new place on both sides, with a note where it was", async () => {
  expect(await columns([1, 2, 3, 4, 5], [1, 4, 2, 3, 5])).toEqual([
    "same: [ | [",
    "same:   1, |   1,",
    "moved:   4, |   4,(moved from [3])",
    "same:   2, |   2,",
    "same:   3, |   3,",
    "moved:   (moved to [1]) |",
    "same:   5 |   5",
    "same: ] | ]",
  ]);
  expect(await changesOf([1, 2, 3], [3, 1, 2])).toMatchObject([{ type: "moved", path: "[0]", from: "[2]", row: 1 }]);
});

test("added and removed items have rows of their own", async () => {
  expect((await columns([1, 2], [2, 3])).slice(1, -1)).toEqual([
    "removed:   1, |",
    "same:   2 |   2,",
    "added:  |   3",
  ]);
});

test("JSON in a string is laid out as JSON, and says so", async () => {
  expect((await columns({ m: '{"n":1}' }, { m: '{"n":2}' })).slice(1, 3)).toEqual([
    'same:   "m": {(JSON in a string) |   "m": {(JSON in a string)',
    'changed:     "n": «1» |     "n": «2»',
  ]);
});

test("text is laid out as its lines, which count from 1", async () => {
  const [a, b] = ['one\n{"n":1}\nend', 'one\n{"n":2}\nend\nmore'];
  expect(await columns(a, b, "text/plain")).toEqual([
    "same: one | one",
    'changed: {"n":«1»} | {"n":«2»}',
    "same: end | end",
    "added:  | more",
  ]);
  expect((await changesOf(a, b, "text/plain")).map(({ label, row }) => `${label} ${row}`)).toEqual([
    "line 2: n 1",
    "line 4 3",
  ]);
  expect(await columns("x", "x", "text/plain")).toEqual(["same: x | x"]);
  expect(await columns(a, b, "text/plain", { ignore: ["[*]"], maxRows: 2 })).toEqual([
    "same: one | one",
    'ignored: {"n":1} | {"n":2}',
  ]);
});

test("ignored changes are counted and drawn unmarked, until they are asked for", async () => {
  const [a, b, ignore] = [{ id: 1, l: [1, 2] }, { id: 2, l: [2, 1] }, ["id", "l"]];
  expect((await columns(a, b, undefined, { ignore })).map((row) => row.split(":")[0]).join()).toBe(
    "same,ignored,same,same,same,same,same",
  );
  expect(await compareBodies(content(a), content(b), { ignore })).toMatchObject({
    ignored: 2,
    changes: { length: 0 },
    folds: [{ hasIgnored: true }],
  });
  const shown = await compareBodies(content(a), content(b), { ignore, showIgnored: true });
  expect(shown).toMatchObject({ ignored: 2, counts: { changed: 0, moved: 0 } });
  expect(unpaged(shown.changes).map(({ ignored }) => ignored)).toEqual([true, true]);
});

test("a path too long to show is cut, and not offered", async () => {
  const [change] = await changesOf({}, { ["k".repeat(3000)]: 1 });
  expect(change).toMatchObject({ path: "", label: `${"k".repeat(2000)}…` });
});
