import fc from "fast-check";
import { expect, test } from "vitest";
import { clip, markDifferences } from "../../../core/view/marks.ts";
import { bracketed } from "./content.ts";

const marked = (a, b, max = 200) => markDifferences(a, b, max).map(bracketed);

test.each([
  ["1200", "1500", "1«2»00", "1«5»00"],
  ['"open"', '"paid"', '"«open»"', '"«paid»"'],
  ["Fix the login page", "Fix the new login page", "Fix the login page", "Fix the «new »login page"],
  ["one two end", "three four end", "«one two» end", "«three four» end"],
  ["a, b, c", "x, b, y", "«a», b, «c»", "«x», b, «y»"],
  ["created", "updated", "«created»", "«updated»"],
  ["organise", "organize", "organi«s»e", "organi«z»e"],
  ["paid", "unpaid", "paid", "«un»paid"],
  ["same", "same", "same", "same"],
  ["", "new", "", "«new»"],
  ["old", "", "«old»", ""],
  ["ok 😀", "ok 😁", "ok «😀»", "ok «😁»"],
  ["\u{1F600}", "\u{1FA00}", "«\u{1F600}»", "«\u{1FA00}»"],
])("%j against %j marks what a reader would point at", (a, b, left, right) => {
  expect(marked(a, b)).toEqual([left, right]);
});

test("long texts are cut so that their first difference shows", () => {
  const [before, after] = marked(
    `${"x ".repeat(500)}old ${"y ".repeat(500)}`,
    `${"x ".repeat(500)}new ${"y ".repeat(500)}`,
    40,
  );
  expect(before).toMatch(/^…(x )+«old» (y )+y?…$/);
  expect(after).toContain("«new»");
});

test("texts with too many differing words are marked as one stretch", () => {
  const words = (letter) => Array.from({ length: 60 }, (_, at) => letter.repeat(3) + at).join(",");
  const [before] = markDifferences(words("a"), words("b"), 2000);
  expect(before.marks).toEqual([[0, before.text.length]]);
});

test("cutting never splits a character", () => {
  expect(clip("ab😀cd", 3)).toBe("ab…");
  expect(clip("ab😀cd", 9, 3)).toBe("…😀cd");
});

test("marks are ordered, hold whole characters, and exist only where texts differ", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", " ", "-", "1", "😀", "😁"), maxLength: 20 });
  fc.assert(
    fc.property(text, text, (a, b) => {
      const sides = markDifferences(a, b, 200);
      expect(sides.some(({ marks }) => marks.length > 0)).toBe(a !== b);
      for (const side of sides) {
        expect(side.marks.flat()).toEqual(side.marks.flat().sort((x, y) => x - y));
        expect(bracketed(side).isWellFormed()).toBe(true);
      }
    }),
    { seed: 1 },
  );
});
