import fc from "fast-check";
import { expect, test } from "vitest";
import { commonSubsequence } from "../../../core/diff/common-subsequence.ts";

function longestByTable(a, b) {
  let row = Array(b.length + 1).fill(0);
  for (const x of a) {
    const next = [0];
    for (const [at, y] of b.entries()) next.push(x === y ? row[at] + 1 : Math.max(row[at + 1], next[at]));
    row = next;
  }
  return row.at(-1);
}

test("the pairs match, rise on both sides, and are as many as there can be", () => {
  const sequence = fc.array(fc.nat(3), { maxLength: 14 });
  fc.assert(
    fc.property(sequence, sequence, (a, b) => {
      const pairs = commonSubsequence(a, b, 100);
      expect(pairs).toHaveLength(longestByTable(a, b));
      pairs.forEach(([x, y], at) => {
        expect(a[x]).toBe(b[y]);
        expect(at === 0 || (x > pairs[at - 1][0] && y > pairs[at - 1][1])).toBe(true);
      });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("sequences further apart than the limit are given up on", () => {
  expect(commonSubsequence("abc", "xbz", 3)).toBeNull();
  expect(commonSubsequence("abc", "xbz", 4)).toEqual([[1, 1]]);
});
