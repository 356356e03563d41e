import { canonicalNumber, type JsonNumber, readNumber } from "../json/exact-number.ts";
import { TransformError } from "./transform-error.ts";
import { sealed } from "./values.ts";

/** Written out without an exponent, a number has at most this many digits on either side of the point. */
export const MAX_DIGITS = 100;

/** `units` divided by ten to the power of `places`. */
interface Decimal {
  units: bigint;
  places: number;
}

const tenTo = (power: number): bigint => 10n ** BigInt(power);

function decimalOf(number: JsonNumber | string): Decimal {
  if (Number.isSafeInteger(number)) return { units: BigInt(number as number), places: 0 };
  const [digits, exponent = "0"] = canonicalNumber(number).split(/e/i) as [string, string?];
  const power = Number(exponent);
  if (power < -MAX_DIGITS || digits.replace("-", "").length + power > MAX_DIGITS) {
    throw new TransformError(`A calculation needs more than ${MAX_DIGITS} digits before or after the point.`);
  }
  return { units: BigInt(digits) * tenTo(Math.max(power, 0)), places: Math.max(-power, 0) };
}

function numberOf({ units, places }: Decimal): JsonNumber {
  const digits = String(units < 0n ? -units : units).padStart(places + 1, "0");
  let end = digits.length;
  const point = end - places;
  while (end > point && digits[end - 1] === "0") end--;
  const fraction = end > point ? `.${digits.slice(point, end)}` : "";
  return sealed(readNumber(`${units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction}`, false));
}

/** Both numbers as whole multiples of the smaller unit. */
function aligned(left: JsonNumber, right: JsonNumber): [left: bigint, right: bigint, places: number] {
  const [a, b] = [decimalOf(left), decimalOf(right)];
  const places = Math.max(a.places, b.places);
  return [a.units * tenTo(places - a.places), b.units * tenTo(places - b.places), places];
}

function divisor(units: bigint): bigint {
  if (units === 0n) throw new TransformError("The transform divides by zero.");
  return units;
}

export function parseDecimal(text: string): JsonNumber {
  return numberOf(decimalOf(text));
}

export function compare(left: JsonNumber, right: JsonNumber): number {
  if (typeof left === "number" && typeof right === "number") return Math.sign(left - right);
  const [a, b] = aligned(left, right);
  return Math.sign(Number(a - b));
}

export function add(left: JsonNumber, right: JsonNumber): JsonNumber {
  const [a, b, places] = aligned(left, right);
  return numberOf({ units: a + b, places });
}

export function subtract(left: JsonNumber, right: JsonNumber): JsonNumber {
  const [a, b, places] = aligned(left, right);
  return numberOf({ units: a - b, places });
}

export function multiply(left: JsonNumber, right: JsonNumber): JsonNumber {
  const [a, b] = [decimalOf(left), decimalOf(right)];
  return numberOf({ units: a.units * b.units, places: a.places + b.places });
}

export function remainder(left: JsonNumber, right: JsonNumber): JsonNumber {
  const [a, b, places] = aligned(left, right);
  return numberOf({ units: a % divisor(b), places });
}

/** Exact if the quotient ends. One that does not, such as a third, is a double's, unless that would lose given digits. */
export function divide(left: JsonNumber, right: JsonNumber): JsonNumber {
  const [a, b] = aligned(left, right);
  const scaled = a * tenTo(MAX_DIGITS);
  if (scaled % divisor(b) === 0n) return numberOf({ units: scaled / b, places: MAX_DIGITS });
  const quotient = Number(`${scaled / b}e-${MAX_DIGITS}`);
  if (typeof left === "number" && typeof right === "number" && isOrdinary(quotient)) return quotient;
  throw new TransformError(`${left} / ${right} has no exact result, and too many digits to be given a close one.`);
}

/** Whether a double that is only close to a result has all of its whole part, and something of its size. */
export function isOrdinary(number: number): boolean {
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER && Math.abs(number) > 1e-80;
}

type Rounding = "floor" | "ceil" | "half-even";

export function round(number: JsonNumber, rounding: Rounding, toPlaces = 0): JsonNumber {
  const { units, places } = decimalOf(number);
  if (places <= toPlaces) return number;
  const unit = tenTo(places - toPlaces);
  const rest = ((units % unit) + unit) % unit;
  const lower = units - rest;
  const isNearerAbove = 2n * rest > unit || (2n * rest === unit && (lower / unit) % 2n !== 0n);
  const goesUp = rounding === "half-even" ? isNearerAbove : rounding === "ceil" && rest > 0n;
  return numberOf({ units: goesUp ? lower + unit : lower, places });
}
