import { isNumber, type JsonNumber, sameNumber } from "../json/exact-number.ts";
import { isContainer } from "../json/value.ts";
import { add, compare, divide, multiply, remainder, subtract } from "./decimal.ts";
import { COST, limitList, limitText, type Meter } from "./meter.ts";
import { TransformError } from "./transform-error.ts";
import { fingerprintOf, textOf } from "./values.ts";

type Operator = (meter: Meter, left: unknown, right: unknown) => unknown;

/** Pays for reading a number's digits, and for calculating with them. */
export function operand(meter: Meter, value: unknown, user: string): JsonNumber {
  if (!isNumber(value)) throw new TransformError(`${user} works only on numbers.`);
  meter.spend(1 + String(value).length * COST.character);
  return value;
}

/** As in JSONata, an operand that is missing makes the result missing. */
function arithmetic(sign: string, calculate: (left: JsonNumber, right: JsonNumber) => JsonNumber): Operator {
  return (meter, ...sides) => {
    const [left, right] = sides.map((side) =>
      side === undefined ? side : operand(meter, side, `The operator ${sign}`),
    );
    return left === undefined || right === undefined ? undefined : calculate(left, right);
  };
}

/** Below zero if `left` comes first. */
export function order(meter: Meter, left: unknown, right: unknown, user: string): number {
  if (isNumber(left) && isNumber(right)) return compare(operand(meter, left, user), operand(meter, right, user));
  if (typeof left !== "string" || typeof right !== "string") {
    throw new TransformError(`${user} compares only two numbers or two strings.`);
  }
  meter.spend(left.length * COST.comparison);
  return Number(left > right) - Number(left < right);
}

function comparison(sign: string, holds: (order: number) => boolean): Operator {
  return (meter, left, right) =>
    left === undefined || right === undefined ? undefined : holds(order(meter, left, right, `The operator ${sign}`));
}

function isSame(meter: Meter, left: unknown, right: unknown): boolean {
  if (isNumber(left) && isNumber(right)) {
    meter.spend(COST.item + (String(left).length + String(right).length) * COST.character);
    return sameNumber(left, right);
  }
  meter.spend(COST.item + (typeof left === "string" ? left.length * COST.comparison : 0));
  return left === right;
}

function equality(expected: boolean): Operator {
  return (meter, left, right) => {
    if (left === undefined || right === undefined) return false;
    if (!isContainer(left) || !isContainer(right)) return isSame(meter, left, right) === expected;
    return (fingerprintOf(meter, left) === fingerprintOf(meter, right)) === expected;
  };
}

function range(meter: Meter, ...ends: unknown[]): number[] | undefined {
  if (ends.includes(undefined)) return undefined;
  if (!ends.every(Number.isSafeInteger)) throw new TransformError("A range runs between whole numbers below 2^53.");
  const [first, last] = ends as [number, number];
  const length = Math.max(last - first + 1, 0);
  limitList(length);
  meter.spend(length * COST.item);
  return Array.from({ length }, (_, at) => first + at);
}

/** In place of JSONata's own, which round numbers and do not count their work. */
export const OPERATORS = {
  "+": arithmetic("+", add),
  "-": arithmetic("-", subtract),
  "*": arithmetic("*", multiply),
  "/": arithmetic("/", divide),
  "%": arithmetic("%", remainder),
  "<": comparison("<", (order) => order < 0),
  "<=": comparison("<=", (order) => order <= 0),
  ">": comparison(">", (order) => order > 0),
  ">=": comparison(">=", (order) => order >= 0),
  "=": equality(true),
  "!=": equality(false),
  "..": range,
  in: (meter, left, right) => left !== undefined && [right].flat().some((item) => isSame(meter, left, item)),
  "&"(meter, left, right) {
    const text = textOf(meter, left) + textOf(meter, right);
    limitText(text.length);
    return text;
  },
} satisfies Record<string, Operator>;
