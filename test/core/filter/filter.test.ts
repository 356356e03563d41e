import fc from "fast-check";
import { expect, test } from "vitest";
import { compileFilter } from "../../../core/filter/filter.ts";
import { FilterError } from "../../../core/filter/filter-error.ts";
import { compareTo } from "../../../core/filter/order.ts";
import { parseJson } from "../../../core/json/parse.ts";

const envelope = {
  method: "POST",
  path: "/orders",
  query: "page=2&tag=a&tag=b+c&live=true",
  headers: { "x-try": "3" },
  body_kind: "json",
  provider: null,
  event_type: "order.paid",
  subject: { path: "id", id: "9007199254740993" },
  signature: { status: "unchecked", reason: null },
};
const order = parseJson(String.raw`{
  "id": 9007199254740993, "type": "order.paid", "total": 12.5, "price": "199.00", "note": null, "paid": true,
  "at": "2026-03-01T10:00:00Z", "tags": ["new", 7], "items": [{"n": 1}, {"n": 9}], "star": "a*b",
  "@type": "x", "$ref": "y", "a.b": 1, "__proto__": {"z": 1}, "inner": "{\"deep\": 4}"
}`);

test.each([
  ["{}", true],
  ['{"type": "order.paid", "paid": true}', true],
  ['{"type": "order.paid", "paid": false}', false],
  ['{"type": "Order.paid"}', false],
  ['{"type": "order.*"}', true],
  ['{"type": "*.refunded"}', false],
  ['{"total": "*"}', false],
  ['{"type": {"$eq": "order.*"}}', false],
  ['{"star": {"$eq": "a*b"}}', true],
  ['{"id": 9007199254740993}', true],
  ['{"id": 9007199254740992}', false],
  ['{"id": {"$gt": 9007199254740992, "$lt": 9007199254740994}}', true],
  ['{"total": 125e-1}', true],
  ['{"total": "12.5"}', false],
  ['{"price": 199}', false],
  ['{"price": {"$gt": 100}}', true],
  ['{"total": {"$gte": 12.5, "$lte": 12.50}}', true],
  ['{"total": {"$gt": 12.5}}', false],
  ['{"total": {"$lt": "9"}}', false],
  ['{"type": {"$gte": 0}}', false],
  ['{"note": {"$lte": 0}}', false],
  ['{"at": {"$gte": "2026-03", "$lt": "2026-04"}}', true],
  ['{"note": null}', true],
  ['{"missing": null}', false],
  ['{"note": {"$exists": true}, "missing": {"$exists": false}, "constructor": {"$exists": false}}', true],
  ['{"missing": {"$ne": 1, "$nin": [1]}}', true],
  ['{"total": {"$in": ["a", 12.5]}}', true],
  ['{"total": {"$nin": [12.5]}}', false],
  ['{"type": {"$contains": "r.p"}, "tags": {"$contains": 7}, "items": {"$contains": {"n": 9}}}', true],
  ['{"tags": {"$contains": "ne"}}', false],
  ['{"total": {"$contains": "2"}}', false],
  ['{"price": {"$contains": 1}}', false],
  ['{"items[0]": {"n": 1.0}, "tags": ["new", 7]}', true],
  ['{"items[0]": {}}', false],
  ['{"items[*].n": 9, "**.n": 1}', true],
  ['{"items[*].n": {"$ne": 9}}', false],
  ['{"items[*].n": {"$gt": 2, "$lt": 8}}', false],
  ['{"type": {"$not": "user.*"}}', true],
  ['{"$or": [{"paid": false}, {"$and": [{"total": 12.5}, {"$not": {"id": 1}}]}]}', true],
  ['{"$and": [{"paid": true}, {"id": 1}]}', false],
  [String.raw`{"[\"@type\"]": "x", "[\"$ref\"]": "y", "[\"a.b\"]": 1, "__proto__.z": 1, "inner.deep": 4}`, true],
  ['{"@method": "POST", "@path": "/ord*", "@event_type": "*.paid", "@signature": "unchecked"}', true],
  ['{"@subject": 9007199254740993, "@provider": null}', true],
  ['{"@provider": {"$exists": true}}', false],
  ['{"@headers.X-Try": {"$gt": 2, "$eq": 3}, "@headers.constructor": {"$exists": false}}', true],
  ['{"@query.tag": "b c", "@query.page": 2, "@query.live": true}', true],
  ['{"@query.tag": 2}', false],
])("%s is %s of an order", (filter, expected) => {
  expect(compileFilter(filter).passes(envelope, order)).toBe(expected);
});

test("a form's strings match the numbers that they spell", () => {
  expect(compileFilter('{"n": 1.5}').passes({ ...envelope, body_kind: "form" }, { n: "1.50" })).toBe(true);
});

test("a body with no fields has no path", () => {
  const passes = (filter) => compileFilter(filter).passes({ ...envelope, subject: null }, undefined);
  expect([passes('{"**": {"$exists": true}}'), passes('{"a": {"$ne": 1}, "@subject": null}')]).toEqual([false, true]);
});

test("a filter says what it needs of a body", () => {
  const filter = '{"type": "order.*ed", "n": 1, "@path": "/a", "$not": {"b": "c"}}';
  expect(compileFilter(filter)).toMatchObject({ bodyPaths: 3, needs: ["order.", "ed"] });
});

test.each([
  ["{type: 1}", "line 1, column 2"],
  ["[]", "A filter is a JSON object"],
  ['{"$or": []}', "$or takes an array of filters"],
  ['{"$and": {}}', "$and takes an array of filters"],
  ['{"$not": 1}', "A filter is a JSON object"],
  ['{"$gt": 1}', 'write ["$gt"]'],
  ['{"a": {"$regex": "x"}}', '"$regex" is not an operator'],
  ['{"a": {"$gt": 1, "constructor": 2}}', '"constructor" is not an operator'],
  ['{"a": {"$gt": null}}', "$gt takes a number or a string"],
  ['{"a": {"$nin": 1}}', "$nin takes an array"],
  ['{"a": {"$exists": 1}}', "$exists takes true or false"],
  ['{"a..b": 1}', "at character 2"],
  ['{"@type": 1}', 'write ["@type"]'],
  ['{"@headers": 1}', "@headers.NAME"],
  ['{"a": 1, "a": 2}', "has a twice"],
  [`{"${"a".repeat(501)}": 1}`, "500 characters"],
  [`{"a": "${"a".repeat(4096)}"}`, "4096 characters"],
  [`${'{"$not":'.repeat(16)}{}${"}".repeat(16)}`, "16 levels"],
  [JSON.stringify({ $or: Array(33).fill({ a: 1 }) }), "32 paths"],
])("refusal %# names its cause", (filter, words) => {
  expect(() => compileFilter(filter)).toThrow(FilterError);
  expect(() => compileFilter(filter)).toThrow(words);
});

test("numbers are ordered as exact integers would be", () => {
  const number = fc.tuple(fc.oneof(fc.bigInt(-20n, 20n), fc.bigInt(-(10n ** 25n), 10n ** 25n)), fc.nat(3));
  const exact = ([digits, exponent]) => digits * 10n ** BigInt(exponent);
  const written = ([digits, exponent]) => parseJson(`${digits}.0e${exponent - 400}`);
  const check = (a, b) => Math.sign(Number(exact(a) - exact(b))) === compareTo(written(a), written(b));
  fc.assert(fc.property(number, number, check), { seed: 3, numRuns: 2000 });
});
