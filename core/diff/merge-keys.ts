import { type JsonObject, keysOf, valuesOf } from "../json/value.ts";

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

/**
 * `mergeKeys`, less those that plainly hold the same value. A sender keeps its keys in one order, so both objects can
 * usually be read side by side, which is far quicker than by key.
 */
export function keysToCompare(before: JsonObject, after: JsonObject): string[] {
  const oldKeys = keysOf(before);
  const newKeys = keysOf(after);
  const oldValues = valuesOf(before);
  const newValues = valuesOf(after);
  const keys: string[] = [];
  for (let from = 0, to = 0; from < oldKeys.length || to < newKeys.length; ) {
    const oldKey = oldKeys[from];
    const newKey = newKeys[to];
    if (oldKey === newKey) {
      if (oldValues[from++] !== newValues[to++]) keys.push(newKey as string);
    } else if (oldKey !== undefined && !Object.hasOwn(after, oldKey)) keys.push(oldKeys[from++] as string);
    else if (newKey !== undefined && !Object.hasOwn(before, newKey)) keys.push(newKeys[to++] as string);
    else return mergeKeys(before, after);
  }
  return keys;
}
