import { describe, expect, test } from "vitest";
import { parseJson } from "../../../core/json/parse.ts";
import { isIdLike } from "../../../core/shapes/maps.ts";
import { shapeSchema } from "../../../core/wire/shape.ts";
import { keyed, learnAll, word } from "./learn-all.ts";

const pathsOf = (bodies) => learnAll(bodies).shape.fields.map(({ path }) => path);

describe("the drift of the last body", () => {
  test.each([
    ["is none for the first", [{ a: { b: [1, "x"] } }], []],
    ["names an added subtree once", [{}, { a: { b: 1, c: [{ d: 1 }] } }], ["added a >object"]],
    ["names a dropped subtree once", [{ a: { b: 1 } }, {}], ["dropped a object>"]],
    ["names a retyped subtree once", [{ a: { b: 1 } }, { a: [{ c: 1 }] }], ["retyped a object>array"]],
    ["names a change of the whole body", [{ a: 1 }, "a"], ["retyped  object>string"]],
    [
      "looks into items",
      [
        { a: [{ b: 1, c: 1 }] },
        {
          a: [
            { b: "1", c: 1 },
            { b: 2, d: 1 },
          ],
        },
      ],
      ["dropped a[*].c number>", "added a[*].d >number", "retyped a[*].b number>string,number"],
    ],
    [
      "does not repeat itself",
      [
        { a: 1, b: 1 },
        { a: "1", c: 1 },
        { a: "2", c: 1 },
      ],
      [],
    ],
    ["lets an optional field come and go", [{}, { a: 1 }, {}, { a: 1 }], []],
    ["holds an optional parent to its own fields", [{}, { a: { b: 1 } }, {}, { a: {} }], ["dropped a.b number>"]],
    ["lets null become a value", [{ a: null }, { a: { b: 1 } }], []],
    ["lets a young field become null", [...Array(19).fill({ a: { b: 1 } }), { a: null }], []],
    ["names the first null after twenty values", [...Array(20).fill({ a: 1 }), { a: null }], ["retyped a number>null"]],
    [
      "lets an array fill and empty",
      [
        { a: [], b: [{ c: 1 }] },
        { a: [{ c: 1 }], b: [] },
      ],
      [],
    ],
    ["has one type for all numbers", [{ a: 1 }, parseJson('{"a": 1e400}')], []],
    ["lets the ids of a map change", [{ ord_1001: { n: 1 } }, { ord_1002: { n: 1 } }], []],
    [
      "looks into the values of a map",
      [{ m: { 1: { n: 1 } } }, { m: { 2: { n: "1" } } }],
      ["retyped m.*.n number>string"],
    ],
    [
      "takes any key for data",
      [{}, parseJson('{"__proto__": 1, "*": 1}')],
      ["added __proto__ >number", 'added ["*"] >number'],
    ],
  ])("%s", (_, bodies, expected) => {
    const brief = ({ change, path, was = [], now = [] }) => `${change} ${path} ${was}>${now}`;
    expect(learnAll(bodies).drifts.at(-1).map(brief)).toEqual(expected);
  });

  test("has twenty entries at most", () => {
    expect(learnAll([{}, keyed(50, word, 1)]).drifts[1]).toHaveLength(20);
  });
});

test("a shape says how often each field is there, and since when", () => {
  const { shape } = learnAll([
    { items: [] },
    { items: [{ sku: "a" }, { sku: null, n: 1 }], m: { 1: 1, 2: 2 } },
    { items: [], m: {} },
  ]);
  expect(shapeSchema.parse(shape)).toMatchObject({ event_type: null, count: 3, truncated: false });
  expect(shape.fields.map((f) => `${f.path} ${f.types} ${f.count}/${f.parent_count} #${f.first_seq}`)).toEqual([
    " object 3/3 #1",
    "items array 3/3 #1",
    "items[*] object 1/3 #2",
    "items[*].sku string,null 2/2 #2",
    "items[*].n number 1/2 #2",
    "m object 2/3 #2",
    "m.* number 1/2 #2",
  ]);
  expect(shape.fields.at(-1).first_seen_at).toBe("1970-01-01T00:00:01.000Z");
});

describe("a map", () => {
  const ids =
    "7 2026-01-31 10.0.0.1 7b1e6c1c-52f1-4a4e-9f43-0c1f3f1f6d10 ord_1042 SKU-12 cus_NffrFeUfNV2Hib U024BE7LH a@example.com src/a.ts";
  test.each([...ids.split(" "), "k".repeat(101)])("has keys such as %s", (key) => expect(isIdLike(key)).toBe(true));

  const names =
    "id +1 line1 address_2 sha256 oauth2_token x509 3ds MediaUrl0 ipv4 http_statusCode s3 @type $ref #text defaced";
  test.each(names.split(" "))("is not implied by the key %s", (key) => expect(isIdLike(key)).toBe(false));

  test("is told by very many keys", () => {
    expect(pathsOf([keyed(251, word, { n: 1 })])).toEqual(["", "*", "*.n"]);
  });

  test("is told by keys that never come again, and then stops drifting", () => {
    const { shape, drifts } = learnAll(Array.from({ length: 200 }, (_, index) => ({ [word(index)]: 1 })));
    expect([shape.fields.length, drifts.slice(30).flat()]).toEqual([32, []]);
  });
});

describe("a shape is cut, and says so", () => {
  const nested = (depth, key) => (depth === 0 ? 1 : { [key]: nested(depth - 1, key) });
  test.each([
    ["at 1,000 fields", keyed(100, word, keyed(100, word, 1)), 1000],
    ["at 16 levels", nested(100, "a"), 17],
    ["at a long path", nested(10, "k".repeat(100)), 3],
    [
      "when its paths are long in sum",
      keyed(
        30,
        (n) => word(n).padEnd(99, "_"),
        keyed(30, (n) => word(n).padEnd(99, "_"), 1),
      ),
      345,
    ],
  ])("%s", (_, body, fields) => {
    const { shape, drifts } = learnAll([body, body]);
    expect([shape.fields.length, shape.truncated, drifts[1]]).toEqual([fields, true, []]);
  });

  test("at the inner fields first", () => {
    expect(pathsOf([{ a: keyed(100, word, keyed(100, word, 1)), z: 1 }])).toContain("z");
  });
});
