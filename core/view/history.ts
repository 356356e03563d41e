import { isNumber } from "../json/exact-number.ts";
import { stringifyJson } from "../json/stringify.ts";
import type { JsonValue } from "../json/value.ts";

interface Point {
  values: { value: JsonValue; sha256?: string }[];
}

export function pointText({ values }: Point): string {
  return values.map(({ value }) => stringifyJson(value)).join(", ");
}

/** The same for points with the same values. The text alone is not, since a long value comes shortened. */
export function pointKey({ values }: Point): string {
  return values.map(({ value, sha256 }) => sha256 ?? stringifyJson(value)).join();
}

/** Prices often come as strings such as "19.90". */
function numberOf({ values }: Point): number {
  const value = values.length === 1 ? values[0]?.value : undefined;
  const isNumeric = isNumber(value) || (typeof value === "string" && /^-?\d{1,15}(?:\.\d+)?$/.test(value));
  return isNumeric ? Number(String(value)) : Number.NaN;
}

export interface Chart<P> {
  /** Oldest first. `x` and `y` run from 0 to 1, rightwards and upwards. */
  marks: { point: P; x: number; y: number }[];
  lowest: P;
  highest: P;
}

/** A chart of points that come newest first, if at least two and at least half of them are numbers. */
export function chartOf<P extends Point>(points: P[]): Chart<P> | undefined {
  const numbered = points
    .map((point) => ({ point, number: numberOf(point) }))
    .filter(({ number }) => Number.isFinite(number));
  if (numbered.length < Math.max(2, points.length / 2)) return undefined;
  const low = numbered.reduce((a, b) => (b.number < a.number ? b : a));
  const high = numbered.reduce((a, b) => (b.number > a.number ? b : a));
  // Halves, so that the span of two huge numbers stays finite.
  const span = high.number / 2 - low.number / 2;
  const marks = numbered.reverse().map(({ point, number }, at) => ({
    point,
    x: at / (numbered.length - 1),
    y: span === 0 ? 0.5 : (number / 2 - low.number / 2) / span,
  }));
  return { marks, lowest: low.point, highest: high.point };
}
