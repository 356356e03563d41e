import { expect, test } from "vitest";
import { parseJson } from "../../../core/json/parse.ts";
import { pathOf, plantTree, visibleNodes } from "../../../core/view/tree.ts";
import { valueText } from "../../../core/view/value-text.ts";

const value = { a: { "b.c": [1, 2] }, d: null };
const paths = (root, maxRows) => visibleNodes(root, maxRows).map(pathOf);

test("a small tree is open throughout", () => {
  expect(paths(plantTree(value))).toEqual(["", "a", 'a["b.c"]', 'a["b.c"][0]', 'a["b.c"][1]', "d"]);
});

test("a large tree opens only the levels that fit, and always the first", () => {
  expect(paths(plantTree(value, 5))).toEqual(["", "a", 'a["b.c"]', "d"]);
  expect(paths(plantTree(value, 1))).toEqual(["", "a", "d"]);
});

test("a closed node hides what is under it", () => {
  const root = plantTree(value);
  root.children[0].open = false;
  expect(paths(root)).toEqual(["", "a", "d"]);
});

test("the rows stop at their limit", () => {
  expect(paths(plantTree(value), 2)).toEqual(["", "a"]);
});

test("a copied string is bare, and anything else is JSON with its digits", () => {
  expect(valueText('say "hi"')).toBe('say "hi"');
  expect(valueText(parseJson('{"id":12345678901234567890}'))).toBe('{\n  "id": 12345678901234567890\n}');
});
