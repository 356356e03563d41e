import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFields } from "../../../core/body/fields.ts";

test.each([
  ["", {}],
  ["&&bare&empty=&=nameless", { bare: "", empty: "", "": "nameless" }],
  ["n=1&n=2&n=3", { n: ["1", "2", "3"] }],
  ["sum=1+%2b+1=2", { sum: "1 + 1=2" }],
  ["a%5Bb%5D=é%C3%A9", { "a[b]": "éé" }],
  ["rate=100%&odd=%zz%4&twice=%2520", { rate: "100%", odd: "%zz%4", twice: "%20" }],
  ["v=%FF-%41", { v: "%FF-A" }],
  ["v=%EF%BB%BFx", { v: "\ufeffx" }],
  ["sent=%EF%BF%BD&spoiled=%EF%BF%BD%FF", { sent: "\ufffd", spoiled: "%EF%BF%BD%FF" }],
  ["constructor=1&toString=2", { constructor: "1", toString: "2" }],
])("%j is read without loss", (text, fields) => {
  expect(Object.entries(parseFields(text))).toEqual(Object.entries(fields));
});

test("__proto__ is a name like any other", () => {
  expect(JSON.stringify(parseFields("__proto__=a&__proto__=b"))).toBe('{"__proto__":["a","b"]}');
});

test("a character's second byte may be an unescaped letter", () => {
  expect(parseFields("v=%83e%83X%83g", "Shift_JIS").v).toBe("テスト");
});

test("an unknown charset gives way to UTF-8", () => {
  expect(parseFields("v=%C3%A9", "klingon").v).toBe("é");
});

test("a long run of escapes is not cut in the middle of a character", () => {
  const value = ` ${"€".repeat(1_000_000)}`;
  expect(parseFields(`v=é${encodeURIComponent(value)}`).v === `é${value}`).toBe(true);
});

test("whatever URLSearchParams writes is read back", () => {
  const text = fc.string({ unit: "binary" });
  const property = fc.property(text, text, (name, value) => {
    expect(Object.entries(parseFields(String(new URLSearchParams([[name, value]]))))).toEqual([[name, value]]);
  });
  fc.assert(property, { seed: 6 });
});
