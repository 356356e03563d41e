import { isNumber, sameNumber } from "../json/exact-number.ts";
import { isObject, type JsonValue } from "../json/value.ts";

export type Equal = (a: JsonValue, b: JsonValue) => boolean;

/**
 * Equality by value: key order and the spelling of numbers do not count.
 * It remembers the containers that differ, since a diff asks about them again at each level that it goes down.
 */
export function createEqual(): Equal {
  const differing = new Map<object, JsonValue>();

  function equal(a: JsonValue, b: JsonValue): boolean {
    if (a === b) return true;
    if (isNumber(a)) return isNumber(b) && sameNumber(a, b);
    if (typeof a !== "object" || a === null || differing.get(a) === b) return false;
    if (sameChildren(a, b)) return true;
    differing.set(a, b);
    return false;
  }

  function sameChildren(a: JsonValue, b: JsonValue): boolean {
    if (Array.isArray(a)) {
      return Array.isArray(b) && a.length === b.length && a.every((item, at) => equal(item, b[at] as JsonValue));
    }
    if (!isObject(a) || !isObject(b)) return false;
    const keys = Object.keys(a);
    if (keys.length !== Object.keys(b).length) return false;
    return keys.every((key) => Object.hasOwn(b, key) && equal(a[key] as JsonValue, b[key] as JsonValue));
  }

  return equal;
}
