import { expect, onTestFinished, test, vi } from "vitest";
import { canonicalNumber, ExactNumber, isNumber, sameNumber } from "../../../core/json/exact-number.ts";

const exact = (text) => new ExactNumber(text);

test.each([
  [1, 1, true],
  [1, 2, false],
  [1.5, exact("15e-1"), true],
  [exact("1.50"), exact("0.15E+1"), true],
  [exact("-0.0"), 0, true],
  [exact("-1.50"), 1.5, false],
  [1e21, exact("1000000000000000000000"), true],
  [exact("9007199254740993"), 9007199254740992, false],
  [exact("1e9007199254740993"), exact("1e9007199254740992"), false],
])("%s and %s are the same number: %s", (a, b, same) => {
  expect(sameNumber(a, b)).toBe(same);
  expect(sameNumber(b, a)).toBe(same);
});

test("an endless exponent is compared by its spelling", () => {
  const text = `10e-${"7".repeat(1000)}`;
  expect(canonicalNumber(text)).toBe(text);
});

test("plain and exact numbers are numbers, and their digits in a string are not", () => {
  expect([1, exact("1.0"), "1"].map(isNumber)).toEqual([true, true, false]);
});

test("JSON.stringify writes the digits, in quotes where the runtime has no JSON.rawJSON", () => {
  const value = [exact("9007199254740993")];
  expect(JSON.stringify(value)).toBe("[9007199254740993]");

  onTestFinished(() => vi.unstubAllGlobals());
  vi.stubGlobal("JSON", { parse: JSON.parse, stringify: JSON.stringify });
  expect(JSON.stringify(value)).toBe('["9007199254740993"]');
});
