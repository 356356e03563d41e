import { ExactNumber, isNumber, type JsonNumber } from "../json/exact-number.ts";
import type { BuiltIn, Call } from "./built-in.ts";
import { add, compare, divide, isOrdinary, MAX_DIGITS, parseDecimal, round, subtract } from "./decimal.ts";
import { operand } from "./operators.ts";
import { TransformError } from "./transform-error.ts";

const DECIMAL = /^-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?$/;

/** Signatures that let an exact number through, which to JSONata is an object. */
export const NUMBER_SIGNATURES: Record<string, string> = {
  ...Object.fromEntries(["sum", "average", "max", "min"].map((name) => [name, "<a>"])),
  ...Object.fromEntries(["abs", "floor", "ceil"].map((name) => [name, "<(no)->"])),
  round: "<(no)-n?>",
  number: "<(nsbo)->",
};

export function tooLong(user: string, number: JsonNumber): TransformError {
  return new TransformError(`${user} cannot work on ${number} without rounding it.`);
}

/** For JSONata's own functions, which calculate with doubles. */
export function withDoubles({ name, original }: Call, ...args: unknown[]): unknown {
  const unsafe = args.find((arg) => typeof arg === "number" && Math.abs(arg) > Number.MAX_SAFE_INTEGER);
  if (unsafe) throw tooLong(name, unsafe as number);
  const result = original();
  if (typeof result !== "number" || result === 0 || isOrdinary(result)) return result;
  throw new TransformError(`${name} has no result here that a double holds without rounding.`);
}

const one = ({ meter, name }: Call, value: unknown) => operand(meter, value, name);
const all = (call: Call, values: unknown[]) => values.map((value) => one(call, value));
const sum = (call: Call, values: unknown[]) => all(call, values).reduce(add, 0);

function extreme(sign: number): BuiltIn {
  return (call, values: unknown[]) =>
    all(call, values).reduce<JsonNumber | undefined>(
      (best, value) => (best === undefined || compare(value, best) === sign ? value : best),
      undefined,
    );
}

export const NUMBER_FUNCTIONS: Record<string, BuiltIn> = {
  sum,
  average: (call, values: unknown[]) => (values.length > 0 ? divide(sum(call, values), values.length) : undefined),
  max: extreme(1),
  min: extreme(-1),
  abs: (call, value: JsonNumber) => (compare(one(call, value), 0) < 0 ? subtract(0, value) : value),
  floor: (call, value: unknown) => round(one(call, value), "floor"),
  ceil: (call, value: unknown) => round(one(call, value), "ceil"),
  round(call, value: unknown, places: number = 0) {
    if (Number.isInteger(places) && Math.abs(places) <= MAX_DIGITS) return round(one(call, value), "half-even", places);
    throw new TransformError(`$round takes a whole number of places, from -${MAX_DIGITS} to ${MAX_DIGITS}.`);
  },
  number(call, value: unknown) {
    if (isNumber(value)) return value;
    if (typeof value === "object") return one(call, value);
    return typeof value === "string" && DECIMAL.test(value) ? parseDecimal(value) : withDoubles(call);
  },
  type: ({ original }, value: unknown) => (value instanceof ExactNumber ? "number" : original()),
  sqrt: withDoubles,
  power(call, base: number, exponent: number) {
    const power = withDoubles(call, base, exponent);
    if (power === 0 && base !== 0) throw new TransformError("$power has a result here that is too small for a double.");
    return power;
  },
  formatBase: withDoubles,
};
