import { duplicatePaths } from "./duplicates.ts";
import { type ScanOptions, scanJson } from "./scan.ts";
import type { JsonValue } from "./value.ts";

/** Everything that walks a document recurses, and this much fits the stack of every runtime. */
export const MAX_JSON_DEPTH = 512;

/**
 * A double holds any number of up to 15 digits with an exponent of up to two. A match inside a string only costs time.
 * Each pattern opens with a run of fixed length, written out, which lets V8 skip through the text in strides.
 */
const LONG_NUMBER = new RegExp(String.raw`${"[\\d.]".repeat(16)}(?<=(?:^|[:,[])\s*-?[\d.]{16})`);
const LONG_EXPONENT = /\d[eE][\d+-]\d\d(?<=(?:^|[:,[])\s*-?[\d.]{1,15}[eE]...)/;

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
  if (!verbatim && !LONG_NUMBER.test(text) && !LONG_EXPONENT.test(text)) {
    try {
      const value: JsonValue = JSON.parse(text);
      if (!opensMoreThan(text, maxDepth) || fitsDepth(value, maxDepth)) return value;
    } catch {
      // The scanner fails too, and names the line and column.
    }
  }
  return scanJson(text, { verbatim, maxDepth });
}

/** Counting brackets is quicker than walking the value, and most documents have too few to nest too deeply. */
function opensMoreThan(text: string, limit: number): boolean {
  let count = 0;
  for (const bracket of "{[") {
    for (let at = text.indexOf(bracket); at >= 0 && count <= limit; at = text.indexOf(bracket, at + 1)) count++;
  }
  return count > limit;
}

function fitsDepth(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (depth === 0) return false;
  for (const child of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof child === "object" && !fitsDepth(child, depth - 1)) return false;
  }
  return true;
}
