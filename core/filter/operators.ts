import { createEqual } from "../diff/equal.ts";
import { canonicalNumber, isNumber } from "../json/exact-number.ts";
import { isContainer, isObject, type JsonValue } from "../json/value.ts";
import { matchesGlob } from "../path/parse-path.ts";
import { FilterError } from "./filter-error.ts";
import { compareTo, DECIMAL } from "./order.ts";
import { contains } from "./text.ts";

/** What a path names in one request. */
export interface Found {
  values: JsonValue[];
  /** They come from a place that has only strings, such as a form or a header. There, null is none. */
  isText: boolean;
}

type ValueTest = (value: JsonValue, isText: boolean) => boolean;
type Condition = (found: Found) => boolean;

function isAmong(operands: JsonValue[]): ValueTest {
  const scalars = new Set(operands);
  const numbers = new Set(operands.filter(isNumber).map(canonicalNumber));
  const containers = operands.filter(isContainer);
  return (value, isText) => {
    if (isContainer(value)) return containers.some((operand) => createEqual()(operand, value));
    if (isNumber(value)) return numbers.has(canonicalNumber(value));
    if (scalars.has(value)) return true;
    if (!isText) return false;
    if (value === "true" || value === "false") return scalars.has(value === "true");
    return DECIMAL.test(String(value)) && numbers.has(canonicalNumber(value as string));
  };
}

function equals(operand: JsonValue): ValueTest {
  return isAmong([operand]);
}

function isListed(operand: JsonValue, name: string): ValueTest {
  if (!Array.isArray(operand)) throw new FilterError(`${name} takes an array.`);
  return isAmong(operand);
}

function ordered(holds: (order: number) => boolean): (operand: JsonValue, name: string) => ValueTest {
  return (operand, name) => {
    if (!isNumber(operand) && typeof operand !== "string") throw new FilterError(`${name} takes a number or a string.`);
    return (value) => holds(compareTo(value, operand));
  };
}

function holding(operand: JsonValue): ValueTest {
  const isItem = equals(operand);
  return (value, isText) =>
    Array.isArray(value)
      ? value.some((item) => isItem(item, isText))
      : typeof value === "string" && typeof operand === "string" && contains(value, operand);
}

/** One and the same value must pass all of these that a condition has. */
const OF_A_VALUE = new Map(
  Object.entries({
    $eq: equals,
    $in: isListed,
    $contains: holding,
    $gt: ordered((order) => order > 0),
    $gte: ordered((order) => order >= 0),
    $lt: ordered((order) => order < 0),
    $lte: ordered((order) => order <= 0),
  }),
);

function some(tests: ValueTest[]): Condition {
  return ({ values, isText }) => values.some((value) => tests.every((test) => test(value, isText)));
}

function not(condition: Condition): Condition {
  return (found) => !condition(found);
}

function ofAllValues(name: string, operand: JsonValue): Condition {
  if (name === "$ne") return not(some([equals(operand)]));
  if (name === "$nin") return not(some([isListed(operand, name)]));
  if (name === "$not") return not(compileCondition(operand));
  if (name !== "$exists") {
    const known = [...OF_A_VALUE.keys(), "$ne", "$nin", "$exists", "$not"].join(" ");
    throw new FilterError(`${JSON.stringify(name)} is not an operator on a value. Those are ${known}.`);
  }
  if (typeof operand !== "boolean") throw new FilterError("$exists takes true or false.");
  return ({ values, isText }) => values.some((value) => !isText || value !== null) === operand;
}

/** Reads what a filter gives for one path: a value, a wildcard string or operators. */
export function compileCondition(wanted: JsonValue): Condition {
  if (typeof wanted === "string" && wanted.includes("*")) {
    const pieces = wanted.split(/\*+/);
    return some([(value) => typeof value === "string" && matchesGlob(pieces, value)]);
  }
  if (!isObject(wanted) || !Object.keys(wanted).some((key) => key.startsWith("$"))) return some([equals(wanted)]);

  const tests: ValueTest[] = [];
  const conditions: Condition[] = [];
  for (const [name, operand] of Object.entries(wanted)) {
    const compile = OF_A_VALUE.get(name);
    if (compile) tests.push(compile(operand, name));
    else conditions.push(ofAllValues(name, operand));
  }
  if (tests.length > 0) conditions.push(some(tests));
  return (found) => conditions.every((condition) => condition(found));
}
