import jsonata from "jsonata";
import { describe, expect, it } from "vitest";
import { checkTransform, runTransform, TransformError } from "../../../core/transform/transform.ts";
import { failure, request, run } from "./run.ts";

const ORDER = JSON.stringify({
  id: 12,
  name: "Blue Hat",
  paid: true,
  note: null,
  none: [],
  blank: {},
  at: "2026-01-31T09:30:00.000Z",
  grid: [[1, 2], [3]],
  items: [
    { sku: "b-2", kind: "hat", price: 2.5, count: 4, tags: ["x", "y"] },
    { sku: "a-1", kind: "cap", price: 10, count: 1, tags: [] },
    { sku: "c-3", kind: "hat", price: 0.25, count: 0, tags: ["x"] },
  ],
});

const LANGUAGE = [
  '{"sku": items.sku, "first": items[0].kind, "last": items[-1].sku, "one": items[kind = "cap"].sku[]}',
  "[$sum(items.(price * count)), $max(items.price), $min(items.price), $average(items.count[$ > 0]), $count(items)]",
  "[$sum(none), $max(none), $average(none), $sum(missing), missing + 1, 1 - missing, -missing, -id, 7 % -4, -7 % 4, 1 / 3]",
  "[id > 1, id >= 12, id < 1, id <= 1, name < 'C', name > 'C', missing < 1, 1 < missing, note = null, id != '12']",
  "[missing = missing, id != missing, items[0] = items[0], grid = [[1, 2], [3]], blank = none, {'a': 1, 'b': 2} = {'b': 2, 'a': 1}]",
  "[id in [1, 12], 'x' in items.tags, name in name, missing in [1], 1 in missing, 2 in grid, paid and id, none or blank]",
  "[[1..3], [3..1], [missing..2], [1..3].($ * 2), $reverse([0..2]), $zip([1, 2], [3, 4]), $append(none, 1)]",
  "name & id & paid & note & missing & grid & blank & $sum",
  "<<{name} costs {items[0].price}{missing}>>",
  "[none ? 1 : 0, blank ? 1 : 0, [0, ''] ? 1 : 0, [0, [1]] ? 1 : 0, $sum ? 1 : 0, note ?? 1, missing ?? 1, note ?: 1, paid ? 1]",
  "[$boolean(items), $not(0), $boolean(missing), $type(id), $type(note), $type(items), $exists(missing)]",
  "items{kind: $sum(price)}",
  "items#$at.{'at': $at, 'sku': sku}",
  "items[count > 0]#$at{kind: $at}",
  "items@$a.items@$b[$a.price < $b.price].[$a.sku, $b.sku]",
  "items.tags.{'tag': $, 'sku': %.sku}",
  "[items^(>price, sku).sku, $sort(items.sku), $sort(items.price), $sort(items, function($a, $b) { $a.count > $b.count }).sku]",
  "[*, **.sku, items.*, name.*, $keys(items), $spread(items[0]), $merge(items), $lookup(items, 'sku')]",
  "[$distinct(items.kind), $distinct([{'a': [1]}, {'a': [1]}, '1', 1]), $distinct(1), $distinct(items.tags[0])]",
  "[$filter(items, function($item, $at) { $at }).sku, $single([1]), $single(items, function($item) { $item.price = 10 }).sku]",
  "[$sift($, function($value, $key) { $key = 'id' }), $each(items[1], function($value, $key) { $key })]",
  "[$map(items.price, $string), $reduce([1..4], function($a, $b) { $a * $b }), $map([1.5, -2.5], $floor), items.price.$ceil()]",
  "$ ~> |items|{'total': price * count}, ['tags', 'kind']| ~> |$|{'id': 0}|",
  "[($trim ~> $uppercase)(' a '), name ~> $substring(?, 0, 4), $map([1, 2], function($a, $b) { $a - $b }(10, ?))]",
  "($down := function($n, $sum)<nn:n> { $n = 0 ? $sum : $down($n - 1, $sum + $n) }; $down(5000, 0))",
  "function($list)<a<n>> { $count($list) }([1, 2])",
  "[$string(items[0], true), $string(none, true), $string(note), $pad(name, -10, 'ab'), $pad(name, 9), $pad(name, missing), $join(items.sku, ','), $join(name)]",
  "[$split(name, ' '), $contains(name, 'Hat'), $substringBefore(name, ' '), name.$substringAfter(' '), $replace(name, 'l', '$1', 1), $replace(name, ' ', '')]",
  String.raw`[$match(name, /([a-z])(\d)?/i, 2), $split(at, /[-T:]/), $contains(name, /^hat/im), /u/(name).start, $contains(name, /z/)]`,
  String.raw`[$replace(name, /(\w+) (\w+)/, '$2, $1'), $replace(name, /[aeu]/, function($m) { $uppercase($m.match) }), $replace(name, /\u0042/, '')]`,
  "[$formatNumber(1234.5, '#,##0.00'), $formatNumber(1.5, '0,0', {'decimal-separator': ',', 'grouping-separator': '.'}), $formatBase(255, 16)]",
  "[$toMillis(at), $fromMillis(0, '[D1o] [MNn] [Y]'), $formatInteger(12, 'w'), $parseInteger('XII', 'I'), $length($now())]",
  "[$number('0x1F'), $number(paid), $number('-007.50'), $number('0'), $number(id), $abs(-2), $abs(2), $sqrt(16), $power(2, 10), $power(0, 2)]",
  "[$round(2.5), $round(3.5), $round(-2.5), $round(-2.6), $round(1.005, 2), $round(1250, -2), $round(1, 2), $ceil(-1.5)]",
  "[$base64encode('café'), $base64decode('aGk='), $encodeUrlComponent(name), $clone(grid)]",
];

describe("a transform", () => {
  it.each(LANGUAGE)("gives what JSONata gives for %s", async (expression) => {
    expect(await run(expression, ORDER)).toBe(JSON.stringify(await jsonata(expression).evaluate(JSON.parse(ORDER))));
  });

  it.each(["$", "$string()", "$clone()", "*", "a", "$[0]", "{'all': a}", "$$.a"])(
    "gives what JSONata gives for %s on a list",
    async (expression) => {
      const body = [{ a: 1 }, { a: 2 }];
      expect(await run(expression, JSON.stringify(body))).toBe(
        JSON.stringify(await jsonata(expression).evaluate(body)),
      );
    },
  );

  it("reads the rest of the request, also when the body has no fields", async () => {
    const expression =
      "[$request.(method & path), $request.headers.`x-shop`, $request.query_params.tag[1], $exists($)]";
    expect(await runTransform(expression, { body: undefined, request })).toBe('["POST/orders","north","b",false]');
  });

  it("leaves its input as it was", async () => {
    const body = { none: [], item: { a: 1 } };
    const expression = "{'groups': none{'n': 1}, 'changed': $ ~> |item|{'a': 2}|, 'after': $}";
    expect(JSON.parse(await runTransform(expression, { body, request }))).toEqual({
      groups: { n: 1 },
      changed: { none: [], item: { a: 2 } },
      after: { none: [], item: { a: 1 } },
    });
    expect(body).toEqual({ none: [], item: { a: 1 } });
  });

  it("keeps a regular expression on the left of ??", async () => {
    expect(await run("$match('a1', /[0-9]/).match ?? 'none'")).toBe('"1"');
  });

  it("runs beside others without sharing a count", async () => {
    const results = await Promise.allSettled([
      run("($f := function() { $f() }; $f())"),
      run("$count([1..9000].($ + 1))"),
    ]);
    expect(results).toMatchObject([{ status: "rejected" }, { value: "9000" }]);
  });

  it.each([
    ["missing", "gives nothing"],
    ["function() { 1 }", "gives a function"],
    ["$sum", "gives a function"],
    ["/a/", "gives a function"],
    ["[$sum]", "A function cannot be part"],
    ["[1, 2].$sum", "A function cannot be part"],
    ["{'then': /a/}", "A function cannot be part"],
    ["/a/('a')", "A function cannot be part"],
    ["$error('No total')", "No total (near character 7)."],
    ["$nothing()", "non-function"],
    ["$nothing(?)", "Only a function can be applied in part"],
    ["1 ~> 2 + 3", "must be a function"],
    ["'a' + 1", "The operator + works only on numbers"],
    ["'a' < 1", "compares only two numbers or two strings"],
    ["$sort([1, 'a'])", "$sort compares only"],
    ["$sum(['1'])", "$sum works only on numbers"],
    ["$number({})", "$number works only on numbers"],
    ["$length(1)", "does not match function signature"],
    ["{1: 2}", "must evaluate to a string"],
    ["/a/(1)", "works only on a string"],
    ["$replace('a', 'a', $string)", "only with a regular expression"],
    ["$base64encode('€')", "up to U+00FF"],
    ["$base64decode('*')", "only Base64"],
    ["{'a': 1} ~> |a|{'b': 1}|", "a value that it cannot work on"],
  ])("fails for %s, saying %j", async (expression, sentence) => {
    expect(await failure(expression)).toContain(sentence);
  });

  it("keeps an error short and well formed", async () => {
    expect(await failure("$error('a' & $pad('', 9000, '😀'))")).toMatch(
      /^a(?:😀){149}\ufffd… \(near character 7\)\.$/u,
    );
  });
});

describe("the runtime's own objects", () => {
  it("are out of reach", async () => {
    const expression =
      "[constructor, __proto__, $lookup($, 'constructor'), $sum.implementation, $request.toString, 'a'.length]";
    expect(await run(expression)).toBe("[]");
  });

  it("are not changed by a key named __proto__, which stays data", async () => {
    const expression = "[$ ~> |__proto__|{'b': 2}|, $merge([$, {'__proto__': {'c': 3}}])]";
    expect(await run(expression, '{"__proto__":{"a":1}}')).toBe('[{"__proto__":{"a":1,"b":2}},{"__proto__":{"c":3}}]');
    expect([{}.a, {}.b, {}.c]).toEqual([undefined, undefined, undefined]);
  });

  it.each(["_jsonata_lambda", "_jsonata_function", "outerWrapper", "tupleStream"])(
    "cannot be imitated with the key %s",
    async (key) => {
      expect(await failure("a", `{"a":{"${key}":true}}`)).toContain(`with the key ${key}`);
      expect(await failure(`{'${key}': true}`)).toContain(`with the key ${key}`);
    },
  );
});

describe("checking a transform", () => {
  it("passes one that fails only on some requests", () => {
    expect(() => checkTransform("total / count")).not.toThrow();
  });

  it.each([
    ["{'a': ", "before end of expression"],
    ["", "Unexpected end"],
    ["$eval('1')", "$eval is not available"],
    ["$clone := 1", "$clone cannot be given"],
    ["/a(?=b)/", "Lookarounds and backreferences"],
    [String.raw`/(a)\1/`, "Lookarounds and backreferences"],
    [`/${"a".repeat(501)}/`, "too large"],
    [`/(${"a".repeat(200)}){1000}/`, "too large"],
    [`[${Array(6).fill("/a{1000}/")}]`, "too large"],
    [`function($a)<${"a?".repeat(20)}> { 1 }`, "A signature has at most"],
    ["function($a)<a+a+> { 1 }", "A signature has at most"],
    ["function($a)<(a*)> { 1 }", "A signature has at most"],
    [`${"(".repeat(40)}a${" ?? b)".repeat(40)}`, "Too much is nested"],
    [`${"(".repeat(400)}a${")".repeat(400)}`, "nested too deeply"],
    ["-".repeat(9999), "nested too deeply"],
    ["1".repeat(10_001), "at most 10,000 characters"],
    ["é1e+5", "Put a space before each number"],
  ])("refuses case %#, whatever the request", (expression, sentence) => {
    const { stringify } = JSON;
    expect(() => checkTransform(expression)).toThrow(TransformError);
    expect(() => checkTransform(expression)).toThrow(sentence);
    expect(JSON.stringify).toBe(stringify);
  });
});
