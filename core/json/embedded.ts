import { MAX_JSON_DEPTH, readJson } from "./parse.ts";
import type { JsonObject, JsonValue } from "./value.ts";

/** JSON in a string in JSON is looked into this many times over. */
export const MAX_EMBEDDINGS = 4;

/** A failed parse is slow, so this turns away the likes of `[INFO]` and `[2026-01-01]`. */
const OPENING = /^\s*(?:\{\s*["}]|\[\s*(?:["{[\]]|true|false|null|-?[\d.]+\s*[,\]eE]))/;

/** The object or array that a string holds, if it is one and, `depth` levels down, stays within the nesting limit. */
export function embeddedJson(value: JsonValue, depth: number): JsonObject | JsonValue[] | undefined {
  if (typeof value !== "string" || !OPENING.test(value) || !/[\]}]/.test(value.trimEnd().slice(-1))) return undefined;
  try {
    return readJson(value, { verbatim: true, maxDepth: Math.max(MAX_JSON_DEPTH - depth, 0) }) as
      | JsonObject
      | JsonValue[];
  } catch {
    return undefined;
  }
}
