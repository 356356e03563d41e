import assert from "node:assert/strict";
import fc from "fast-check";
import { compileFilter } from "../../core/filter/filter.ts";
import { FilterError } from "../../core/filter/filter-error.ts";
import { parseJson } from "../../core/json/parse.ts";
import { appendStep } from "../../core/path/format-path.ts";
import { matchesGlob, PathError, parsePattern } from "../../core/path/parse-path.ts";
import { compilePatterns } from "../../core/path/patterns.ts";
import { select } from "../../core/path/select.ts";
import { anyText, orRefusal } from "./trials.ts";

const DOCUMENT = parseJson(
  '{"a":[1,{"a":"x"},null,1e400],"b_at":"{\\"a\\":2}","n":12345678901234567890,"__proto__":{}}',
);
const ENVELOPE = {
  method: "POST",
  path: "/a",
  query: "a=1&a=2",
  headers: { a: "1.50" },
  body_kind: "json",
  provider: null,
  event_type: "a.b",
  subject: null,
  signature: { status: "valid" },
};

const steps = fc.array(fc.oneof(anyText, fc.nat(3)));
const written = (path) => path.reduce(appendStep, "");
const starred = fc.string({ unit: fc.constantFrom(..."aab*") });

export const paths = {
  valid: fc.oneof(steps.map(written), fc.constantFrom("**.a", "a[*].a", "*_at.**")),
  tokens: [...".[]*0", "**", ".**", "[*]", '["', '"]', "[0]", ".a", ".k#", "\\u00"],
  read(text) {
    const segments = orRefusal(PathError, () => parsePattern(text));
    if (segments instanceof PathError) return;
    select(DOCUMENT, compilePatterns([text]));
    if (segments.every((step) => typeof step !== "object")) assert.deepEqual(parsePattern(written(segments)), segments);
  },
  laws: {
    "names each value by a path that finds it alone": fc.property(
      fc.jsonValue({ stringUnit: "binary" }),
      steps,
      (leaf, path) => {
        const document = path.reduceRight(
          (inner, step) => (typeof step === "number" ? [...Array(step).fill(0), inner] : { [step]: inner }),
          leaf,
        );
        for (const found of select(document, compilePatterns(["**"]))) {
          assert.deepEqual(select(document, compilePatterns([found.path])), [found]);
        }
      },
    ),
    "matches stars as a regular expression does": fc.property(starred, starred, starred, (start, end, text) => {
      const pieces = `${start}*${end}`.split("*");
      assert.equal(matchesGlob(pieces, text), new RegExp(`^${pieces.join(".*")}$`).test(text));
    }),
  },
};

const operand = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(1, 1.5, 2, "x", "1", "a*", [1, "x"], true));
const operator = fc.constantFrom(
  ..."eq ne in nin contains gt gte lt lte exists not".split(" ").map((name) => `$${name}`),
);
const place = fc.constantFrom(
  "a",
  "a[*]",
  "**",
  "n",
  "b_at.a",
  "__proto__",
  "@method",
  "@subject",
  "@headers.a",
  "@query.a",
);
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    fc.dictionary(place, fc.oneof(operand, fc.dictionary(operator, operand, { maxKeys: 2 })), { maxKeys: 2 }),
    fc.dictionary(fc.constantFrom("$and", "$or"), fc.array(tie("filter"), { minLength: 1, maxLength: 2 })),
    fc.record({ $not: tie("filter") }),
  ),
}));
const compiled = (text) => orRefusal(FilterError, () => compileFilter(text));

export const filters = {
  valid: filter.map((value) => JSON.stringify(value)),
  tokens: [..."{}[],:$@*.", '"$not":', '"$in":', '"@query.', "1e999999999999999999999", "12345678901234567890", "-0"],
  read(text) {
    const { passes } = compiled(text);
    if (!passes) return;
    const negated = compiled(`{"$not":${text}}`).passes;
    for (const [body_kind, document] of [["json", DOCUMENT], ["form", { a: ["1", "true"] }], ["binary"]]) {
      const request = [{ ...ENVELOPE, body_kind }, document];
      assert.equal(typeof passes(...request), "boolean");
      if (negated) assert.equal(negated(...request), !passes(...request));
    }
  },
  laws: {
    "orders numbers as BigInt does": fc.property(fc.bigInt(), fc.bigInt(-2n, 2n), fc.nat(30), (value, step, zeros) => {
      const bound = `${value + step}.${"0".repeat(zeros + 1)}`;
      const holds = (name) => compileFilter(`{"n":{"${name}":${bound}}}`).passes(ENVELOPE, parseJson(`{"n":${value}}`));
      assert.deepEqual(["$lt", "$eq", "$gt"].map(holds), [step > 0n, step === 0n, step < 0n]);
    }),
  },
};
