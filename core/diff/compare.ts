import { isObject, type JsonObject, type JsonValue } from "../json/value.ts";
import type { Delta } from "./delta.ts";
import { equal } from "./equal.ts";
import { mergeKeys } from "./merge-keys.ts";

export function compare(before: JsonValue, after: JsonValue): Delta | undefined {
  if (isObject(before) && isObject(after)) return compareObjects(before, after);
  return equal(before, after) ? undefined : { type: "changed", before, after };
}

function compareObjects(before: JsonObject, after: JsonObject): Delta | undefined {
  const fields = new Map<string, Delta>();
  for (const key of mergeKeys(before, after)) {
    const delta = compareField(before, after, key);
    if (delta) fields.set(key, delta);
  }
  return fields.size === 0 ? undefined : { type: "object", before, after, fields };
}

function compareField(before: JsonObject, after: JsonObject, key: string): Delta | undefined {
  if (!Object.hasOwn(before, key)) return { type: "added", after: after[key] as JsonValue };
  if (!Object.hasOwn(after, key)) return { type: "removed", before: before[key] as JsonValue };
  return compare(before[key] as JsonValue, after[key] as JsonValue);
}
