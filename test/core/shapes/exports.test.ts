import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { toJsonSchema } from "../../../core/shapes/json-schema.ts";
import { toTypeScript } from "../../../core/shapes/typescript.ts";
import { GITHUB_EXAMPLES } from "../providers/github-examples.ts";
import { keyed, learnAll, word } from "./learn-all.ts";

const ORDERS = [
  { id: 1, note: null, tags: [], items: [{ sku: "a" }], stock: { 1001: 2 }, extra: {} },
  { id: 2, note: "x", tags: [], items: [{ sku: "b", n: 1 }, "gift"], stock: {}, extra: {} },
];
const ODD_KEYS = [
  { 'a"; }; export const b = "': 1, "": 1, "*": 1, "a.b": [[1]], "\u2028\u009b\u202e": 1, "*/": 1, new: 1 },
];
const CUT = [{ 1001: "id", ...keyed(40, word, keyed(40, word, 1)) }, { late: true }];

const keys = fc.constantFrom("a", "b", "c d", "*", "1001", "1002");
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, 1, "x", true),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(keys, tie("value"), { maxKeys: 4 }),
  ),
}));
const github = (event) => GITHUB_EXAMPLES.filter(({ name }) => name === event).map(({ body }) => body);
const SETS = [
  ORDERS,
  ODD_KEYS,
  CUT,
  ...["issues", "push", "release"].map(github),
  ...fc.sample(fc.array(value, { minLength: 1, maxLength: 4 }), { seed: 3, numRuns: 150 }),
];

const ajv = new Ajv2020({ allowUnionTypes: true, ownProperties: true, code: { optimize: false } });
const validatorOf = (bodies) => ajv.compile(toJsonSchema(learnAll(bodies, "order.paid").shape));

test("every body passes the JSON Schema learned from it", () => {
  for (const bodies of SETS) {
    const validate = validatorOf(bodies);
    for (const body of bodies) expect(validate(body), JSON.stringify(validate.errors)).toBe(true);
  }
}, 60_000);

test.each([
  [{ more: 1 }, true],
  [{ id: "1" }, false],
  [{ note: undefined }, false],
  [{ items: [{ n: 1 }] }, false],
  [{ stock: { 1002: "2" } }, false],
])("an order with %j is valid: %s", (change, expected) => {
  expect(validatorOf(ORDERS)({ ...ORDERS[0], ...change })).toBe(expected);
});

test("a key named __proto__ is a property of the schema", () => {
  const schema = toJsonSchema(learnAll([JSON.parse('{"__proto__": 1}')]).shape);
  expect(JSON.stringify(schema)).toContain('"type":"object","properties":{"__proto__":{"type":"number"}}');
});

test("the TypeScript reads as one would write it", () => {
  expect(toTypeScript(learnAll(ORDERS, "order.paid").shape)).toBe(`export type OrderPaidPayload = {
  id: number;
  note: string | null;
  tags: unknown[];
  items: ({
    sku: string;
    n?: number;
  } | string)[];
  stock: Record<string, number>;
  extra: Record<string, unknown>;
};
`);
  expect(toTypeScript(learnAll([1], "3ds */ done").shape)).toBe("export type _3dsDonePayload = number;\n");
  expect(toTypeScript(learnAll(ODD_KEYS).shape)).toMatch(/^[ -~\n]+$/);
});

test("the compiler takes every body for its type, and refuses a wrong one", () => {
  const folder = mkdtempSync(join(tmpdir(), "hookdiff-types-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const source = (bodies, given = bodies) =>
    `${toTypeScript(learnAll(bodies).shape)}export const all: Payload[] = ${JSON.stringify(given).replaceAll("\u2028", "\\u2028")};`;
  for (const [index, bodies] of SETS.entries()) writeFileSync(join(folder, `${index}.ts`), source(bodies));
  writeFileSync(join(folder, "wrong.ts"), source(ORDERS, [{ ...ORDERS[0], id: "1" }]));
  writeFileSync(join(folder, "tsconfig.json"), '{"compilerOptions": {"strict": true, "noEmit": true, "lib": ["es5"]}}');

  const tsc = join(import.meta.dirname, "../../../node_modules/typescript/bin/tsc");
  const { stdout } = spawnSync(process.execPath, [tsc, "--pretty", "false"], { cwd: folder, encoding: "utf8" });
  expect(stdout.trim().split("\n")).toEqual([expect.stringMatching(/^wrong\.ts.*'string' is not assignable/)]);
}, 60_000);
