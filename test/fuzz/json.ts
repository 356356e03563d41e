import assert from "node:assert/strict";
import fc from "fast-check";
import { indentJson } from "../../core/json/indent.ts";
import { JsonError } from "../../core/json/json-error.ts";
import { findDuplicateKeys, parseJson, readJson } from "../../core/json/parse.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import { orRefusal } from "./trials.ts";

const number = fc.stringMatching(/^-?(0|[1-9]\d{0,25})(\.\d{1,25})?([eE][+-]?\d{1,4})?$/, { size: "medium" });

/** Zero's sign is not kept. */
const plain = (text) => JSON.parse(text, (_, value) => (value === 0 ? 0 : value));

/** One spelling for each value, by arithmetic that shares nothing with the parser. */
function valueOfNumber(text) {
  const [, whole, fraction = "", exponent = 0] = /^(-?\d+)(?:\.(\d+))?(?:e(.*))?$/i.exec(text);
  let [digits, power] = [BigInt(whole + fraction), Number(exponent) - fraction.length];
  for (; digits !== 0n && digits % 10n === 0n; digits /= 10n) power++;
  return digits === 0n ? "0" : `${digits}e${power}`;
}

export const json = {
  valid: fc.oneof(
    fc.json({ stringUnit: "binary" }),
    fc.tuple(number, fc.json()).map(([digits, inner]) => `{"a":[${digits}],"7":${inner},"a":"{\\"b\\":1}"}`),
  ),
  tokens: [..."{}[],:-+.eE09", "true", "null", "\\u00", "\\ud800", '"#":1,', "[],", "12345678901234567890", "1e400"],
  read(text) {
    const expected = orRefusal(SyntaxError, () => JSON.parse(text));
    for (const verbatim of [false, true]) {
      const value = orRefusal(JsonError, () => readJson(text, { verbatim }));
      if (value instanceof JsonError) {
        assert(expected instanceof SyntaxError || /^Nested/.test(value.message), "Valid JSON was refused.");
        return assert(value.offset <= text.length);
      }
      assert.deepEqual(plain(stringifyJson(value)), plain(text));
    }
    findDuplicateKeys(text);
    assert.deepEqual(JSON.parse(Array.from(indentJson(text), (line) => line.text).join("\n")), expected);
  },
  laws: {
    "keeps a number's value": fc.property(number, fc.constantFrom("", " ", "\r\n\t"), (digits, space) => {
      const values = [
        parseJson(space + digits),
        parseJson(`[0,${space}${digits}]`)[1],
        parseJson(`{"a":${space}${digits}}`).a,
      ];
      for (const value of values) assert.equal(valueOfNumber(stringifyJson(value)), valueOfNumber(digits));
      assert.equal(stringifyJson(readJson(digits, { verbatim: true })), digits);
    }),
  },
};
