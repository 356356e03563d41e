import { type JsonObject, keysOf } from "../json/value.ts";

/** The new object's keys in order, with each removed key after the surviving key that it followed. */
export function mergeKeys(before: JsonObject, after: JsonObject): string[] {
  const [oldKeys, newKeys] = [keysOf(before), keysOf(after)];
  if (oldKeys.every((key, at) => key === newKeys[at])) return newKeys;
  const removedAfter = new Map<string | undefined, string[]>();
  let survivor: string | undefined;
  for (const key of oldKeys) {
    if (Object.hasOwn(after, key)) survivor = key;
    else if (!removedAfter.get(survivor)?.push(key)) removedAfter.set(survivor, [key]);
  }
  const merged = removedAfter.get(undefined) ?? [];
  for (const key of newKeys) {
    merged.push(key);
    for (const removed of removedAfter.get(key) ?? []) merged.push(removed);
  }
  return merged;
}
