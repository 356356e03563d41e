import { type JsonObject, type JsonValue, keysOf, valuesOf } from "../json/value.ts";

/** The new object's keys in order, with each removed key after the surviving key that it followed. */
export function mergeKeys(before: JsonObject, after: JsonObject): string[] {
  const removedAfter = new Map<string | undefined, string[]>();
  let survivor: string | undefined;
  for (const key of keysOf(before)) {
    if (Object.hasOwn(after, key)) survivor = key;
    else if (!removedAfter.get(survivor)?.push(key)) removedAfter.set(survivor, [key]);
  }
  if (removedAfter.size === 0) return keysOf(after);
  const merged = removedAfter.get(undefined) ?? [];
  for (const key of keysOf(after)) {
    merged.push(key);
    for (const removed of removedAfter.get(key) ?? []) merged.push(removed);
  }
  return merged;
}

/** A value is undefined on the side that lacks the key. */
type Field = [key: string, before: JsonValue | undefined, after: JsonValue | undefined];

/**
 * The fields in the order of `mergeKeys`, less those that plainly hold the same. A sender keeps its keys in one order,
 * so both objects can usually be read side by side, which is far quicker than by key.
 */
export function fieldsToCompare(before: JsonObject, after: JsonObject): Field[] {
  const oldKeys = keysOf(before);
  const newKeys = keysOf(after);
  const oldValues = valuesOf(before);
  const newValues = valuesOf(after);
  const fields: Field[] = [];
  for (let from = 0, to = 0; from < oldKeys.length || to < newKeys.length; ) {
    const oldKey = oldKeys[from];
    const newKey = newKeys[to];
    const was = oldKey === newKey || lacks(after, oldKey);
    const is = oldKey === newKey || (!was && lacks(before, newKey));
    if (!was && !is) return fieldsByKey(before, after);
    const oldValue = was ? oldValues[from++] : undefined;
    const newValue = is ? newValues[to++] : undefined;
    if (oldValue !== newValue) fields.push([(was ? oldKey : newKey) as string, oldValue, newValue]);
  }
  return fields;
}

const lacks = (object: JsonObject, key: string | undefined) => key !== undefined && !Object.hasOwn(object, key);

function fieldsByKey(before: JsonObject, after: JsonObject): Field[] {
  const own = (object: JsonObject, key: string) => (Object.hasOwn(object, key) ? object[key] : undefined);
  return mergeKeys(before, after)
    .map((key): Field => [key, own(before, key), own(after, key)])
    .filter(([, was, is]) => was !== is);
}
