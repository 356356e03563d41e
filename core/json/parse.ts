import { duplicatePaths } from "./duplicates.ts";
import { type ScanOptions, scanJson } from "./scan.ts";
import type { JsonValue } from "./value.ts";

/** Everything that walks a document recurses, and this much fits the stack of every runtime. */
export const MAX_JSON_DEPTH = 512;

/** A double holds any number of up to 15 digits with no exponent. A match inside a string only costs time. */
const MAY_LOSE_DIGITS = /(?:^|[:,[])\s*-?\d(?:[\d.]{15}|[\d.]{0,14}[eE])/;

/** `JSON.parse` without loss: a number that a double cannot hold becomes an `ExactNumber`. Throws `JsonError`. */
export function parseJson(text: string): JsonValue {
  return readJson(text, {});
}

/** The paths of the keys that a text has more than once in one object. Parsing keeps the last value of each. */
export function findDuplicateKeys(text: string): string[] {
  return duplicatePaths(readJson(text, { verbatim: true }));
}

export function readJson(text: string, options: Partial<ScanOptions>): JsonValue {
  const { verbatim = false, maxDepth = MAX_JSON_DEPTH } = options;
  if (!verbatim && !MAY_LOSE_DIGITS.test(text)) {
    try {
      const value: JsonValue = JSON.parse(text);
      if (fits(value, maxDepth)) return value;
    } catch {
      // The scanner fails too, and names the line and column.
    }
  }
  return scanJson(text, { verbatim, maxDepth });
}

function fits(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (depth === 0) return false;
  for (const child of Array.isArray(value) ? value : Object.values(value)) {
    if (!fits(child, depth - 1)) return false;
  }
  return true;
}
