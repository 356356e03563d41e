import { isNumber, sameNumber } from "../json/exact-number.ts";
import { isObject, type JsonObject, type JsonValue } from "../json/value.ts";

export type Equal = (a: JsonValue, b: JsonValue) => boolean;

/** A difference that took fewer containers than this to find is cheaper to find again than to remember. */
const WORTH_REMEMBERING = 4;

/**
 * Equality by value: key order and the spelling of numbers do not count.
 * It remembers the containers that differ, since a diff asks about them again at each level that it goes down.
 */
export function createEqual(): Equal {
  const differing = new Map<object, JsonValue>();
  let visited = 0;

  function equal(a: JsonValue, b: JsonValue): boolean {
    if (a === b) return true;
    if (isNumber(a)) return isNumber(b) && sameNumber(a, b);
    if (typeof a !== "object" || a === null || (differing.size > 0 && differing.get(a) === b)) return false;
    const start = visited++;
    if (Array.isArray(a) ? Array.isArray(b) && sameItems(a, b) : isObject(b) && sameFields(a, b)) return true;
    if (visited - start >= WORTH_REMEMBERING) differing.set(a, b);
    return false;
  }

  function sameItems(a: JsonValue[], b: JsonValue[]): boolean {
    return a.length === b.length && a.every((item, at) => equal(item, b[at] as JsonValue));
  }

  function sameFields(a: JsonObject, b: JsonObject): boolean {
    const keys = Object.keys(a);
    const otherKeys = Object.keys(b);
    if (keys.length !== otherKeys.length) return false;
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] as string;
      if (key !== otherKeys[at] && !Object.hasOwn(b, key)) return false;
      if (!equal(a[key] as JsonValue, b[key] as JsonValue)) return false;
    }
    return true;
  }

  return equal;
}
