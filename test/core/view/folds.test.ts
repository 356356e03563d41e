import { expect, test } from "vitest";
import { applyFolds, findFolds } from "../../../core/view/folds.ts";
import { fromPages, toPages } from "../../../core/view/paged.ts";
import { all } from "./content.ts";

const rowsOf = (sketch) => [...sketch].map((sign, at) => ({ type: sign === "." ? "same" : "changed", at }));
const sketchOf = (rows) =>
  all(rows)
    .map((row) => ({ same: ".", changed: "x" })[row.type] ?? `(${row.length})`)
    .join("");

test.each([
  ["..........x..........", "(7)...x...(7)"],
  ["x.........x", "x.........x"],
  ["x..........x", "x...(4)...x"],
  [".....", "(5)"],
  ["...", "..."],
  ["", ""],
])("%j folds to %j, keeping three rows around each change", (sketch, folded) => {
  const rows = rowsOf(sketch);
  expect(sketchOf(applyFolds(rows, findFolds(rows)))).toBe(folded);
});

test("every row that is not folded away is found where it stands", () => {
  const rows = rowsOf("x............x...........x........");
  const shown = applyFolds(rows, findFolds(rows));
  const visible = all(shown).filter((row) => row.type !== "fold");
  expect(visible.map((row) => shown.at(shown.indexOf(row.at)))).toEqual(visible);
  expect(visible).toHaveLength(18);
});

test("paged rows come back whole, each as the same object every time", () => {
  const rows = rowsOf(".".repeat(600));
  const back = fromPages(toPages(rows));
  expect(all(back)).toEqual(rows);
  expect(back.at(300)).toBe(back.at(300));
  expect(back.at(5000)).toBeUndefined();
});
