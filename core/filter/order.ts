import { isNumber, type JsonNumber } from "../json/exact-number.ts";
import type { JsonValue } from "../json/value.ts";

export const DECIMAL = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;

/** The value is sign × 0.digits × 10^exponent. */
function decimalOf(value: JsonValue): { sign: number; digits: string; exponent: number } | undefined {
  const match = isNumber(value) || typeof value === "string" ? DECIMAL.exec(String(value)) : null;
  if (!match) return undefined;
  const [, minus, , fraction = "", exponent = 0] = match;
  const whole = match[2] as string;
  const start = (whole + fraction).search(/[1-9]/);
  if (start < 0) return { sign: 0, digits: "", exponent: 0 };
  const digits = (whole + fraction).slice(start);
  return { sign: minus ? -1 : 1, digits, exponent: Number(exponent) + whole.length - start };
}

function order<T>(a: T, b: T): number {
  return Number(a > b) - Number(a < b);
}

/**
 * The sign of `value - bound`, or NaN if the two have no order. Numbers compare by exact value, and so does a string
 * that spells one, as prices often do. Against a string, strings compare by code unit, which suits ISO 8601 times.
 */
export function compareTo(value: JsonValue, bound: JsonNumber | string): number {
  if (typeof bound === "string") return typeof value === "string" ? order(value, bound) : Number.NaN;
  const [a, b] = [decimalOf(value), decimalOf(bound)];
  if (!a || !b) return Number.NaN;
  const width = Math.max(a.digits.length, b.digits.length);
  const larger = order(a.exponent, b.exponent) || order(a.digits.padEnd(width, "0"), b.digits.padEnd(width, "0"));
  return order(a.sign, b.sign) || a.sign * larger;
}
