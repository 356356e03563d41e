import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { canonicalNumber } from "../../../core/json/exact-number.ts";
import { failure, run } from "./run.ts";

const BODY = `{"id":1311768467463790321,"next":1311768467463790322,"same":1311768467463790321.0,
"fine":0.10000000000000000001,"huge":1e400,"sum":0.30000000000000004,"price":19.99}`;

describe("a number in a transform", () => {
  it.each([
    ["[id, fine, huge]", "[1311768467463790321,0.10000000000000000001,1e400]"],
    ["($ ~> |$|{'a': 1}|).[id, sum]", "[1311768467463790321,0.30000000000000004]"],
    ["$string([id, sum])", '"[1311768467463790321,0.30000000000000004]"'],
    ["id & ' ' & sum", '"1311768467463790321 0.30000000000000004"'],
    ["<<{id} {sum} {12345678901234567890}>>", '"1311768467463790321 0.30000000000000004 12345678901234567890"'],
    ["[9007199254740993, -9007199254740993, 1e-400, -1e-400]", "[9007199254740993,-9007199254740993,1e-400,-1e-400]"],
    ["9007199254740993 ?? 0", "9007199254740993"],
    [
      "[id = next, id = same, id = 1311768467463790321, id < next, id in [next], [id] = [next]]",
      "[false,true,true,true,false,false]",
    ],
    ["[id + 1, -id, id % 1000, id / 100]", "[1311768467463790322,-1311768467463790321,321,13117684674637903.21]"],
    ["[9007199254740992 + 1, 4294967297 * 4294967297]", "[9007199254740993,18446744082299486209]"],
    ["[0.1 + 0.2, price * 100, 1 - 0.9, $sum([0.1, 0.2]), $round(price / 3 * 1.19, 2)]", "[0.3,1999,0.1,0.3,7.93]"],
    ["[$number('1311768467463790321'), $number(id)]", "[1311768467463790321,1311768467463790321]"],
    [
      "[$max([id, next]), $min([next, id]), $average([id, next])]",
      "[1311768467463790322,1311768467463790321,1311768467463790321.5]",
    ],
    ["[$abs(-id), $ceil(fine), $floor(-fine), $round(id, -2)]", "[1311768467463790321,1,-1,1311768467463790300]"],
    ["$sort($distinct([next, id, same, 1]))", "[1,1311768467463790321,1311768467463790322]"],
    [
      "[$type(id), id ? 1 : 0, id and true, $boolean(id), $count($filter([id], function($n) { $n }))]",
      '["number",1,true,true,1]',
    ],
    ["[id.text, id.*, $keys(id), $count(id.**)]", "[1]"],
  ])("is exact in %s", async (expression, result) => {
    expect(await run(expression, BODY)).toBe(result);
  });

  it.each([
    ["id / 7", "has no exact result"],
    ["7 / id", "has no exact result"],
    ["1e30 / 7", "has no exact result"],
    ["1e-90 / 7", "has no exact result"],
    ["1 / 0", "divides by zero"],
    ["1 % 0", "divides by zero"],
    ["huge + 1", "more than 100 digits"],
    ["1e-200 * 2", "more than 100 digits"],
    ["$sqrt(id)", "$sqrt cannot work on 1311768467463790321 without rounding it"],
    ["$formatNumber(id, '0')", "$formatNumber cannot work on 1311768467463790321"],
    ["$formatBase(1e30, 2)", "$formatBase cannot work on 1e+30"],
    ["$power(3, 40)", "$power has no result here"],
    ["$power(0.1, 400)", "too small"],
    ["$number('0x20000000000001')", "$number has no result here"],
    ["$parseInteger('9007199254740993', '0')", "$parseInteger has no result here"],
    ["$round(1, 0.5)", "a whole number of places"],
    ["[id, next]^($)", "Use $sort"],
    ["[1e17..1e17]", "whole numbers below 2^53"],
    ["$ ~> |id|{'text': '1'}|", "a value that it cannot work on"],
  ])("is not rounded by %s", async (expression, sentence) => {
    expect(await failure(expression, BODY)).toContain(sentence);
  });

  it("is calculated with as whole numbers are", async () => {
    const units = fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n }).filter(Boolean);
    const property = fc.asyncProperty(units, units, async (a, b) => {
      const result = await run("[a + b, a - b, a % b, a * b, a * b / b]", `{"a":${a}e-4,"b":${b}e-4}`);
      const expected = [`${a + b}e-4`, `${a - b}e-4`, `${a % b}e-4`, `${a * b}e-8`, `${a}e-4`];
      expect(result.slice(1, -1).split(",").map(canonicalNumber)).toEqual(expected.map(canonicalNumber));
    });
    await fc.assert(property, { seed: 6, numRuns: 100 });
  });
});
