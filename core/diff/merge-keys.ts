import { type JsonObject, keysOf } from "../json/value.ts";

/** The new object's keys in order, with each removed key after the surviving key that it followed. */
export function mergeKeys(before: JsonObject, after: JsonObject): string[] {
  const removedAfter = new Map<string | undefined, string[]>();
  let survivor: string | undefined;
  for (const key of keysOf(before)) {
    if (Object.hasOwn(after, key)) survivor = key;
    else if (!removedAfter.get(survivor)?.push(key)) removedAfter.set(survivor, [key]);
  }
  if (removedAfter.size === 0) return keysOf(after);
  const removedFirst = removedAfter.get(undefined) ?? [];
  return removedFirst.concat(keysOf(after).flatMap((key) => [key].concat(removedAfter.get(key) ?? [])));
}
