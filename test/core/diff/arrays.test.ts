import { describe, expect, test } from "vitest";
import { diff } from "../../../core/index.ts";
import { readJson } from "../../../core/json/parse.ts";
import { line, sketch } from "./sketch.ts";

/** Objects from a header row and value rows, as in `table("id n", "1 a", "2 b")`. */
function table(header, ...rows) {
  const cell = (text) => (/^\d+$/.test(text) ? Number(text) : text);
  return rows.map((row) => Object.fromEntries(row.split(" ").map((text, at) => [header.split(" ")[at], cell(text)])));
}
const range = (count, make = (n) => n) => Array.from({ length: count }, (_, n) => make(n));
const check = (_name, a, b, expected) => expect(sketch(a, b).join(", ")).toBe(expected);

describe("scalars", () => {
  test.each([
    ["an insertion is one entry", [1, 2, 3], [0, 1, 2, 3], "added [0]"],
    ["a removal has its old index", [1, 2, 3], [1, 3], "removed [1]"],
    ["one replaced in place is one change", ["a", "b", "c"], ["a", "x", "c"], "changed [1]"],
    ["one replaced beside an insertion still is", [1, 2, 3], [0, 1, 9, 3], "added [0], changed [2]"],
    ["one replaced by several is a change and additions", [1, 2], [1, 7, 8], "changed [1], added [2]"],
    ["a rotation is one move", [1, 2, 3, 4], [2, 3, 4, 1], "moved [3] from [0]"],
    ["a sliding window drops one and gains one", [1, 2, 3], [2, 3, 4], "removed [0], added [2]"],
    ["flags that trade places were replaced", [true, 0, 0, false], [false, 0, 0, true], "changed [0], changed [3]"],
    ["counts change where they stand", [1, 0, 1], [0, 0, 0], "changed [0], changed [2]"],
    ["a new value that was elsewhere did not move", [5, 6, 7, 8], [8, 6, 7, 9], "changed [0], changed [3]"],
    [
      "a repeated value goes where it went from",
      [1, 2, 1, 3, 1],
      [0, 1, 2, 3, 1, 4],
      "added [0], removed [2], added [5]",
    ],
    ["null that becomes an object is one change", [1, null], [1, { a: 1 }], "changed [1]"],
    ["a number is not its string", [1, 2], ["1", 2], "changed [0]"],
  ])("%s", check);
});

describe("identity", () => {
  test.each([
    [
      "an id holds though all else changes",
      table("id a b", "1 x x", "2 y y"),
      table("id a b", "2 x x"),
      "removed [0], changed [0].a, changed [0].b",
    ],
    [
      "a moved item is also compared",
      table("id n", "a 1", "b 1", "c 1"),
      table("id n", "c 2", "a 1", "b 1"),
      "moved [0] from [2], changed [0].n",
    ],
    [
      "a new id with half the content is an edit",
      table("id n", "1 x", "5 z"),
      table("id n", "2 x", "5 z"),
      "changed [0].id",
    ],
    [
      "a new id with less is another item",
      table("id a b", "1 x x"),
      table("id a b", "2 x y"),
      "removed [0], added [0]",
    ],
    ["bare ids that differ are other items", table("id", "1"), table("id", "2"), "removed [0], added [0]"],
    [
      "a sku serves where every id is new",
      table("id sku n", "1 A 1", "2 B 2"),
      table("id sku n", "3 B 7"),
      "removed [0], changed [0].id, changed [0].n",
    ],
    [
      "a name serves",
      table("name a b", "x 1 1", "y 2 2"),
      table("name a b", "w 0 0", "x 3 3", "y 2 2"),
      "added [0], changed [1].a, changed [1].b",
    ],
    [
      "so does text that carries over",
      table("isin a b", "US1 1 1", "US2 2 2"),
      table("isin a b", "US2 3 3", "US3 4 4"),
      "removed [0], changed [0].a, changed [0].b, added [1]",
    ],
    [
      "and a long number",
      table("t a b", "1700000001 1 1", "1700000002 2 2"),
      table("t a b", "1700000002 3 3"),
      "removed [0], changed [0].a, changed [0].b",
    ],
    [
      "a quantity that happens to be unique is none",
      table("what colour n", "hat red 1", "cap tan 2"),
      table("what colour n", "hat red 2", "cap tan 1"),
      "changed [0].n, changed [1].n",
    ],
    [
      "nor a status",
      table("state a b", "open 1 2", "shut 3 4"),
      table("state a b", "shut 1 2", "open 3 4"),
      "changed [0].state, changed [1].state",
    ],
    [
      "nor a position",
      table("pos text", "0 x", "1 y"),
      table("pos text", "0 w", "1 x", "2 y"),
      "added [0], changed [1].pos, changed [2].pos",
    ],
    [
      "nor someone else's id",
      table("owner_id a b", "1 x x", "2 y y"),
      table("owner_id a b", "2 x x", "1 y y"),
      "changed [0].owner_id, changed [1].owner_id",
    ],
    [
      "nor a score that other items inherit",
      table("who at score", "a x 1", "b y 2"),
      table("who at score", "c z 2", "d w 1"),
      "removed [0], removed [1], added [0], added [1]",
    ],
    [
      "items that share an id fall back on likeness",
      table("id a b", "1 x x", "1 y y", "2 z z"),
      table("id a b", "1 y q", "2 z z"),
      "removed [0], changed [0].b",
    ],
    [
      "an id that every item shares is none",
      table("id n", "0 1", "0 2", "0 3"),
      table("id n", "0 2", "0 3", "0 9"),
      "moved [2] from [0], changed [2].n",
    ],
    [
      "an id keeps its item when it becomes a string",
      [{ id: 1, a: 1 }, 0],
      [{ id: "1", a: 2 }, 1],
      "changed [0].id, changed [0].a, changed [1]",
    ],
    [
      "an item may lack the id",
      [
        { a: 1, b: 1 },
        { id: 1, n: 1 },
      ],
      [
        { id: "", a: 1, b: 1 },
        { id: 1, n: 2 },
      ],
      "added [0].id, changed [1].n",
    ],
    [
      "neighbouring 64-bit ids are told apart",
      '[{"id":9007199254740993,"a":1,"b":1},{"id":9007199254740992,"a":2,"b":2}]',
      '[{"id":9007199254740992,"a":1,"b":1}]',
      "removed [0], changed [0].a, changed [0].b",
    ],
  ])("%s", check);

  test("an id inside a wrapper serves", () => {
    const edges = (...rows) => table("id a b", ...rows).map((node, at) => ({ cursor: `c${at}`, node }));
    expect(sketch(edges("1 x x", "2 y y"), edges("2 z z")).filter((entry) => !entry.endsWith("cursor"))).toEqual([
      "removed [0]",
      "changed [0].node.a",
      "changed [0].node.b",
    ]);
  });

  test("the spelling of an id does not count", () => {
    const [a, b] = ['[{"id":1.0,"a":1,"b":1}]', '[{"id":1,"a":2,"b":2}]'].map((text) =>
      readJson(text, { verbatim: true }),
    );
    expect(diff(a, b).map(line)).toEqual(["changed [0].a", "changed [0].b"]);
  });
});

describe("likeness", () => {
  test.each([
    [
      "the most alike pair up",
      table("a b c", "1 1 1"),
      table("a b c", "1 1 2", "1 1 1").map((item, n) => ({ ...item, d: n })),
      "added [0], added [1].d",
    ],
    [
      "an item that gains fields is the same item",
      [{ a: 1 }, 0],
      [{ a: 1, b: 2, c: 3 }, 0],
      "added [0].b, added [0].c",
    ],
    ["one that is dwarfed is not", [{ a: 1 }, 0], [{ a: 1, b: 2, c: 3, d: 4 }, 0], "removed [0], added [0]"],
    [
      "rows of a table pair up",
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [[0], [1, 2, 3], [4, 5, 7]],
      "added [0], changed [2][2]",
    ],
    ["a wrapped value is replaced in place", table("n", "1", "2"), table("n", "1", "3"), "changed [1].n"],
    [
      "the only item is the same item while its keys are",
      table("a b", "1 2"),
      table("a b", "3 4"),
      "changed [0].a, changed [0].b",
    ],
    ["but not with other keys", [{ a: 1 }], [{ b: 1 }], "removed [0], added [0]"],
    ["nor as an array", [{ 0: 1 }], [[2]], "removed [0], added [0]"],
    [
      "equal objects move whatever their key order",
      [{ a: 1, b: 2 }, 1, 2],
      [1, 2, { b: 2, a: 1 }],
      "moved [2] from [0]",
    ],
    [
      "values whose fingerprints collide are still told apart",
      ["costarring", 1, 2],
      [1, 2, "liquid"],
      "removed [0], added [2]",
    ],
  ])("%s", check);

  test("content far down counts", () => {
    const deep = (n) => range(12).reduce((inner) => ({ in: inner }), n);
    expect(
      sketch(
        [
          { d: deep(1), n: 1 },
          { d: deep(2), n: 2 },
        ],
        [{ d: deep(2), n: 3 }],
      ),
    ).toEqual(["removed [0]", "changed [0].n"]);
  });
});

describe("long arrays", () => {
  const item = (n) => ({ id: n, name: `item ${n}`, price: n % 7 });

  test("one insertion into 10,000 is one entry", () => {
    const items = range(10_000, item);
    expect(sketch(items, items.toSpliced(17, 0, item(-1)))).toEqual(["added [17]"]);
  });

  test("a reversal moves all but one", () => {
    const items = range(2000, item);
    expect(diff(items, items.toReversed()).map(({ type }) => type)).toEqual(Array(1999).fill("moved"));
  });

  test("items with no identity find each other through their rare values", () => {
    const reading = (round) => (n) => ({ ...range(6, (axis) => (n + axis) % (50 + axis)), round });
    const after = [{ round: 3, other: 1, more: 2, most: 3 }, ...range(500, reading(2))];
    expect(sketch(range(500, reading(1)), after)).toEqual([
      "added [0]",
      ...range(500, (n) => `changed [${n + 1}].round`),
    ]);
  });

  test("items that are all alike pair by their place", () => {
    const rows = (round) => range(300, (n) => ({ id: `${round}-${n}`, ok: true }));
    expect(sketch(rows(1), rows(2))).toEqual(range(300, (n) => `changed [${n}].id`));
  });

  test("many edits among repeated values stay where they are", () => {
    const flags = range(4000, (n) => (n * n) % 7 > 2);
    const flipped = flags.map((flag, n) => (n % 5 === 0 ? !flag : flag));
    expect(sketch(flags, flipped)).toEqual(range(800, (n) => `changed [${n * 5}]`));
  });

  test("many insertions among repeated values are only insertions", () => {
    const before = range(1000).flatMap((n) => [`head ${n}`, "}"]);
    const after = range(1000).flatMap((n) => [`head ${n}`, "}", "}"]);
    expect(diff(before, after).map(({ type }) => type)).toEqual(Array(1000).fill("added"));
  });
});

test("a move carries where it came from and both values", () => {
  expect(diff({ l: ["a", "b", "c"] }, { l: ["c", "a", "b"] })).toEqual([
    { path: "l[0]", type: "moved", from: "l[2]", oldValue: "c", newValue: "c" },
  ]);
});

test("atomic arrays are whole values", () => {
  expect(sketch({ l: [1, 2], m: [{ a: 1 }] }, { l: [1, 3], m: [{ a: 1 }] }, { arrays: "atomic" })).toEqual([
    "changed l",
  ]);
});
