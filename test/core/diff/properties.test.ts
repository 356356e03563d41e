import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { expect, test } from "vitest";
import { diff, parseJson, stringifyJson, toJsonPatch } from "../../../core/index.ts";

const RUNS = { seed: 7, numRuns: 1000 };

// Few keys and few values, so that items often match, repeat and resemble each other.
const { value, list } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, 1, 2, "a", "b", "[1]", "[2]", true, null),
    tie("list"),
    tie("object"),
  ),
  list: fc.array(tie("value"), { maxLength: 6 }),
  object: fc.dictionary(fc.constantFrom("id", "name", "v", "a/b", "~1", "", "0"), tie("value"), {
    maxKeys: 4,
    noNullPrototype: true,
  }),
}));
const reshuffled = fc
  .tuple(list, list)
  .chain(([a, extra]) => fc.tuple(fc.constant(a), fc.shuffledSubarray([...a, ...extra])));
const pairs = fc.oneof(fc.tuple(value, value), reshuffled);
const copy = (document) => JSON.parse(JSON.stringify(document));

test.each(["match", "atomic"])("with %s arrays, an independent library turns A into B with the patch", (arrays) => {
  fc.assert(
    fc.property(pairs, ([a, b]) => {
      const patch = copy(toJsonPatch({ a }, { a: b }, { arrays }));
      expect(jsonPatch.applyPatch(copy({ a }), patch, true).newDocument).toEqual({ a: b });
    }),
    RUNS,
  );
});

test("a document never differs from itself, however it is written", () => {
  const reversed = (_key, part) =>
    part?.constructor === Object ? Object.fromEntries(Object.entries(part).reverse()) : part;
  fc.assert(
    fc.property(fc.oneof(value, fc.jsonValue()), (document) => {
      const [a, b] = [JSON.stringify(document), JSON.stringify(document, reversed, 2)].map(parseJson);
      expect(diff(a, b)).toEqual([]);
      expect(toJsonPatch(a, b)).toEqual([]);
    }),
    RUNS,
  );
});

test("documents that differ have entries, and are left as they were", () => {
  fc.assert(
    fc.property(pairs, ([a, b]) => {
      const written = JSON.stringify([a, b]);
      expect(diff(a, b).length > 0).toBe(!isDeepStrictEqual(a, b));
      expect(JSON.stringify([a, b])).toBe(written);
    }),
    RUNS,
  );
});

test("a shuffle takes the fewest moves there can be", () => {
  const ids = Array.from({ length: 12 }, (_, id) => id);
  fc.assert(
    fc.property(fc.shuffledSubarray(ids, { minLength: 12 }), (order) => {
      const runs = [];
      for (const id of order) runs.push(1 + Math.max(0, ...runs.filter((_, at) => order[at] < id)));
      const entries = diff(
        ids.map((id) => ({ id })),
        order.map((id) => ({ id })),
      );
      expect(entries.map(({ type }) => type)).toEqual(Array(12 - Math.max(...runs)).fill("moved"));
    }),
    RUNS,
  );
});

test("a patch replaces the root, keeps every digit, and treats __proto__ as a key", () => {
  expect(toJsonPatch(1, [])).toEqual([{ op: "replace", path: "", value: [] }]);
  expect(stringifyJson(toJsonPatch({}, parseJson('{"__proto__":12345678901234567890}')))).toBe(
    '[{"op":"add","path":"/__proto__","value":12345678901234567890}]',
  );
});

test("the deepest document that parses can be compared", () => {
  const nested = (leaf) => parseJson(`${"[0,".repeat(512)}${leaf}${"]".repeat(512)}`);
  expect(diff(nested(1), nested(2))).toMatchObject([{ type: "changed", path: "[1]".repeat(512) }]);
});
