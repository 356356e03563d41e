import { describe, expect, it } from "vitest";
import { failure, run } from "./run.ts";

const STEPS = "more than 500,000 steps";
const TEXT = "a text of more than 2,097,152 characters";
const LIST = "a list of more than 100,000 items";

/** `$shared` holds one value 2^40 times, `$text` has a million characters, and `$list` 50,000 items. */
const doubled = (pair) => `$shared := $reduce([1..40], function($v, $n) { ${pair} }, 1)`;
const OBJECTS = doubled("{'a': $v, 'b': $v}");
const LISTS = doubled("[[$v], [$v]]");
const LONG = "$text := $pad('', 1000000, 'a')";
const WIDE = "$list := [1..50000]";

const COSTLY = [
  ["($f := function() { $f() }; $f())", STEPS],
  ["($f := function() { 1 + $f() }; $f())", "recurses too deeply"],
  ["($f := function() { [$f(), $f()] }; $f())", "recurses too deeply"],
  ["[1..10000000]", LIST],
  ["[1..1000].[1..100000]", STEPS],
  [`(${WIDE}; [1, 2, 3].$list)`, LIST],
  [`(${WIDE}; [1..9000].$list[0])`, STEPS],
  [`(${WIDE}; [1..9000].[$list, ${Array(3000).fill(1)}][0])`, STEPS],
  ["$pad('', 9000000)", TEXT],
  [`(${LONG}; $pad('', 1000, $text))`, TEXT],
  [`(${LONG}; $join([1..1000].$string(), $text))`, TEXT],
  [`(${LONG}; $replace($text, 'a', $text))`, STEPS],
  [`(${LONG}; $replace($text, /a/, $text))`, STEPS],
  [`(${LONG}; $replace($pad('', 100, 'a'), /a/, function() { $text }))`, TEXT],
  [`(${LONG}; $contains($text, $substring($text, 500000) & 'b'))`, STEPS],
  [`(${LONG}; $split($text, ''))`, LIST],
  [`(${LONG}; [1..100].$uppercase($text))`, STEPS],
  ["$reduce([1..40], function($s, $n) { $s & $s }, 'a')", TEXT],
  ["$reduce([1..40], function($s, $n) { <<{$s}{$s}>> }, 'a')", TEXT],
  [`(${OBJECTS}; $shared)`, STEPS],
  [`(${OBJECTS}; $shared.**)`, STEPS],
  [`(${OBJECTS}; $string($shared))`, STEPS],
  [`(${OBJECTS}; $shared = $shared)`, STEPS],
  [`(${OBJECTS}; $distinct([$shared, 1]))`, STEPS],
  [`(${OBJECTS}; $shared ~> |a|{}|)`, STEPS],
  [`(${OBJECTS}; {$shared: 1})`, STEPS],
  [`(${OBJECTS}; {} ~> |$|{}, $shared|)`, STEPS],
  [`(${LISTS}; $shared.a)`, STEPS],
  [`(${LISTS}; $shared ? 1)`, STEPS],
  [`(${LISTS}; {'a': $shared}.*)`, STEPS],
  [`(${LISTS}; [1][$shared])`, STEPS],
  [`(${LISTS}; $keys($shared))`, STEPS],
  [`(${LISTS}; $lookup($shared, 'a'))`, STEPS],
  ["{} ~> |$|{'self': $}|", "holds itself"],
  ["$reduce([1..700], function($v, $n) { {'a': $v} }, 1)", "more than 600 levels"],
  ["[1..90000]{'same': $}", STEPS],
  ["[1..9000]{$string(): 1 + $}", "too wide an object"],
  [`(${WIDE}; $list@$a.$list@$b.($a + $b))`, STEPS],
  ["$spread([1..50000].{'a': 1})", STEPS],
  [`(${WIDE}; [1..100].$sort($list)[0])`, STEPS],
  [`(${WIDE}; $map($list, function($v, $at, $all)<nna<n>> { 1 }))`, STEPS],
  ["($f := $reduce([1..500], function($g, $n) { $n = 2 ? $string : $g(?) }); $map([1..9000], $f))", STEPS],
  ["$formatNumber(1, $pad('', 9000, '0'))", "at most 100 characters"],
  ["$toMillis($pad('', 9000, '1'), '[Y][M][D]')", "at most 100 characters"],
  ["$formatNumber(1, '#', {'zero-digit': ''})", "a string of 1 to 20"],
  ["[1..9000].$formatInteger(9999999, 'I')", STEPS],
  ["$match($pad('', 100000, 'a'), /a*b|a/)", STEPS],
  [`(${LONG}; $contains($text & '!', /(a|aa){300}$/))`, STEPS],
  [`(${LONG}; [$text, $text, $text])`, "larger than 2,097,152 bytes"],
  ["$pad('', 1000000, '€')", "larger than 2,097,152 bytes"],
  ["$string($reduce([1..500], function($v, $n) { {'a': $v} }, [1..9000]), true)", TEXT],
];

describe("the limits of a transform", () => {
  it.each(COSTLY)("stop costly case %#", async (expression, sentence) => {
    expect(await failure(expression)).toContain(sentence);
  });

  it("let a pattern that is ruinous to a backtracking engine finish", async () => {
    expect(await run("$contains($pad('', 5000, 'a') & '!', /^(a+)+$/)")).toBe("false");
  });

  it("leave room to reshape a body of nearly 1 MiB", async () => {
    const items = Array.from({ length: 3000 }, (_, id) => ({
      id,
      price: 1.1,
      count: 3,
      note: "a few words ".repeat(24),
    }));
    const expression = `{
      "lines": items^(>id).{"id": $string(id), "total": price * count, "note": $substring(note, 0, 5)},
      "by_id": items{$string(id): count},
      "total": $sum(items.price),
      "notes": $count($distinct(items.note))
    }`;
    const result = JSON.parse(await run(expression, JSON.stringify({ items })));
    expect(result).toMatchObject({ total: 3300, notes: 1, by_id: { 2999: 3 } });
    expect([result.lines.length, result.lines[0]]).toEqual([3000, { id: "2999", total: 3.3, note: "a few" }]);
  });
});
