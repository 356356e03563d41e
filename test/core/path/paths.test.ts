import fc from "fast-check";
import { expect, test } from "vitest";
import { appendStep } from "../../../core/path/format-path.ts";
import { anyIndex, matchesGlob, parsePattern } from "../../../core/path/parse-path.ts";
import { compilePatterns } from "../../../core/path/patterns.ts";
import { select } from "../../../core/path/select.ts";

test("every path that is written can be read back", () => {
  const step = fc.oneof(fc.nat(), fc.string({ unit: "binary" }), fc.constantFrom("*", "**", "a.b", "0", '"]', "a"));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 5 }), (steps) => {
      expect(parsePattern(steps.reduce(appendStep, ""))).toEqual(steps);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ["a..b", 2],
  [".a", 1],
  ["a.", 2],
  ["a[", 2],
  ["a[-1]", 2],
  ["a[0]b", 5],
  ['a["\\x"]', 2],
])("%s is refused at character %i", (path, at) => {
  expect(() => parsePattern(path)).toThrow(`cannot be read at character ${at}.`);
});

test("indexes become wildcards, and keys stay as they are", () => {
  expect(anyIndex('items[2]["[3]"][0].id')).toBe('items[*]["[3]"][*].id');
});

test.each([
  ["a*", "a", true],
  ["a*a", "a", false],
  ["*b*c*", "abxcd", true],
  ["*c*b*", "abxcd", false],
  ["a*b*b", "ab", false],
])("the glob %s against %s is %s", (glob, text, expected) => {
  expect(matchesGlob(glob.split("*"), text)).toBe(expected);
});

test.each([
  ["", ['={"l":[{"n":1},{"n":2}],"s":"{\\"n\\":3}"}']],
  ["l[1].n", ["l[1].n=2"]],
  ["l[*].n", ["l[0].n=1", "l[1].n=2"]],
  ["**.n", ["l[0].n=1", "l[1].n=2", "s.n=3"]],
  ["constructor", []],
  ["l.length", []],
])("%j selects %j", (pattern, expected) => {
  const found = select({ l: [{ n: 1 }, { n: 2 }], s: '{"n":3}' }, compilePatterns([pattern]));
  expect(found.map(({ path, value }) => `${path}=${JSON.stringify(value)}`)).toEqual(expected);
});

test("selecting looks into strings within strings four times over", () => {
  const wrap = (times) => (times === 0 ? { n: 1 } : { m: JSON.stringify(wrap(times - 1)) });
  expect([4, 5].map((times) => select(wrap(times), compilePatterns(["**.n"])).length)).toEqual([1, 0]);
});

test("keys that no pattern tells apart share one state, at any depth", () => {
  const patterns = compilePatterns(["**.id", "**.*_at"]);
  expect(patterns.enter("a").enter(3).enter("b")).toBe(patterns);
  expect(patterns.enter("paid_at")).toBe(patterns.enter("a").enter("sent_at"));
  expect(["id", "paid_at", "=id", "1"].map((key) => patterns.enter(key).matches)).toEqual([true, true, false, false]);
});

test("a long piece of a glob is found where it stands", () => {
  const piece = `${"a".repeat(300)}b`;
  expect(matchesGlob(["", piece, "c"], `${"a".repeat(900)}bc`)).toBe(true);
  expect(matchesGlob(["", piece, "b"], `${"a".repeat(900)}b`)).toBe(false);
});
