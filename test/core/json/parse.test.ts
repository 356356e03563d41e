import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ExactNumber } from "../../../core/json/exact-number.ts";
import { JsonError } from "../../../core/json/json-error.ts";
import { MAX_JSON_DEPTH, parseJson, readJson } from "../../../core/json/parse.ts";
import { scanJson } from "../../../core/json/scan.ts";
import { stringifyJson } from "../../../core/json/stringify.ts";
import { childrenOf, keysOf } from "../../../core/json/value.ts";

const verbatim = (text) => readJson(text, { verbatim: true });
const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

function accepts(parse, text) {
  try {
    parse(text);
    return true;
  } catch {
    return false;
  }
}

describe("numbers", () => {
  test.each([
    "9007199254740993",
    "-18446744073709551615",
    "0.10000000000000000001",
    "1e400",
    "1E-400",
    "1.5e+0400",
    "1.23456789e-320",
  ])("%s keeps its digits wherever it stands", (digits) => {
    const exact = new ExactNumber(digits);
    expect(parseJson(` ${digits}`)).toStrictEqual(exact);
    expect(parseJson(`[${digits}]`)).toStrictEqual([exact]);
    expect(parseJson(`[0,\n${digits}]`)).toStrictEqual([0, exact]);
    expect(parseJson(`{"n":\t${digits}}`)).toStrictEqual({ n: exact });
  });

  test.each(["9007199254740991", "2.50", "1e3", "1.0000000000000000", "0e999", "-0"])(
    "%s is a plain number",
    (text) => {
      expect(parseJson(text)).toBe(Number(text));
    },
  );

  test("a verbatim reading keeps the spelling too", () => {
    expect(stringifyJson(verbatim("[2.50,1e3,-0,7]"))).toBe("[2.50,1e3,-0,7]");
  });

  test("the native path is taken only where it gives what the scanner does", () => {
    const number = fc.stringMatching(/^-?[1-9]\d{0,17}(\.\d{1,17})?([eE][+-]?\d{1,4})?$/);
    const agrees = (text) => {
      expect(parseJson(`[${text}]`)).toStrictEqual(scanJson(`[${text}]`, { verbatim: false, maxDepth: 1 }));
    };
    fc.assert(fc.property(number, agrees), { seed: 4, numRuns: 2000 });
  });

  test("any integer survives a round trip", () => {
    const survives = (integer) => stringifyJson(parseJson(`[${integer}]`)) === `[${integer}]`;
    fc.assert(fc.property(fc.bigInt({ min: -(10n ** 20n), max: 10n ** 20n }), survives), { seed: 1 });
  });
});

describe("the scanner agrees with JSON.parse", () => {
  test("on the value of any document", () => {
    const property = fc.property(
      fc.jsonValue({ stringUnit: "binary" }),
      fc.constantFrom("", "\t", "\r "),
      (value, gap) => {
        const text = JSON.stringify(value, null, gap);
        expect(verbatim(text)).toEqual(JSON.parse(text));
      },
    );
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test("on whether a spoiled document is JSON", () => {
    const property = fc.property(
      fc.json(),
      fc.nat(),
      fc.constantFrom("", ...'{}[]",:\\0-.eu \n'),
      (json, place, piece) => {
        const at = place % json.length;
        const text = json.slice(0, at) + piece + json.slice(at + 1);
        expect(accepts(verbatim, text)).toBe(accepts(JSON.parse, text));
      },
    );
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});

describe("keys", () => {
  test.each([parseJson, verbatim])("__proto__ is a key like any other", (parse) => {
    const value = parse('{"__proto__":{"admin":true}}');
    expect(value.admin).toBeUndefined();
    expect(stringifyJson(value)).toBe('{"__proto__":{"admin":true}}');
  });

  test("numeric keys stay in the order sent, and the last of a repeated key wins", () => {
    const value = verbatim('{"b":1,"10":2,"2":3,"b":4}');
    expect(keysOf(value)).toEqual(["b", "10", "2"]);
    expect(stringifyJson(value)).toBe('{"b":4,"10":2,"2":3}');
  });

  test("an array's children are listed by index", () => {
    expect(childrenOf(parseJson('["a"]'))).toEqual([[0, "a"]]);
  });
});

describe("errors", () => {
  test.each([
    ["", "Unexpected end of JSON at line 1, column 1"],
    ['"open', "Unexpected end of JSON at line 1, column 6"],
    ['{\n  "a": 1,\n  b: 2\n}', "Expected a key in double quotes at line 3, column 3"],
    ['{"a" 1}', 'Expected ":" at line 1, column 6'],
    ['{"a":1 "b":2}', 'Expected "," or "}" at line 1, column 8'],
    ["[01]", 'Expected "," or "]" at line 1, column 3'],
    ["[NaN]", "Expected a value at line 1, column 2"],
    ['"\\x41"', "Expected a valid escape at line 1, column 2"],
    ['"a\nb"', "Expected a closing quote, or an escape for this control character at line 1, column 3"],
    ['{\r\n"a":\r\r x}', "Expected a value at line 4, column 2"],
    ["{}\n{}", "Expected nothing after the value at line 2, column 1"],
  ])("%j names its fault and place", (text, message) => {
    expect(() => parseJson(text)).toThrow(JsonError);
    expect(() => parseJson(text)).toThrow(message);
  });

  test("many brackets are not deep nesting", () => {
    const wide = Array(600).fill({ none: null, text: "[{" });
    expect(parseJson(JSON.stringify(wide))).toEqual(wide);
  });

  test.each([parseJson, verbatim])("nesting is bounded", (parse) => {
    expect(stringifyJson(parse(nested(MAX_JSON_DEPTH)))).toBe(nested(MAX_JSON_DEPTH));
    for (const depth of [MAX_JSON_DEPTH + 1, 200_000]) {
      expect(() => parse(nested(depth))).toThrow("Nested more than 512 levels deep at line 1, column 513");
    }
  });
});

test("stringifyJson treats undefined as JSON.stringify does", () => {
  expect(stringifyJson({ gone: undefined, list: [undefined] })).toBe('{"list":[null]}');
});
