import { ExactNumber, type JsonNumber } from "./exact-number.ts";

export type JsonScalar = null | boolean | string | JsonNumber;
export type JsonValue = JsonScalar | JsonValue[] | JsonObject;
export interface JsonObject {
  [key: string]: JsonValue;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

export function isContainer(value: unknown): value is JsonObject | JsonValue[] {
  return Array.isArray(value) || isObject(value);
}

/** Plain assignment to `__proto__` would replace the prototype instead of storing the value. */
export function setKey<T>(object: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** JavaScript lists keys such as "7" first, whatever order they were written in. */
const writtenOrder = new WeakMap<JsonObject, string[]>();

export function rememberOrder(object: JsonObject, keys: string[]): void {
  writtenOrder.set(object, keys);
}

/** In the sender's order, for an object that was parsed `verbatim`. */
export function keysOf(object: JsonObject): string[] {
  return writtenOrder.get(object) ?? Object.keys(object);
}

/** In the order of `keysOf`. */
export function valuesOf(object: JsonObject): JsonValue[] {
  return writtenOrder.get(object)?.map((key) => object[key] as JsonValue) ?? Object.values(object);
}

export function childrenOf(container: JsonObject | JsonValue[]): [step: string | number, value: JsonValue][] {
  if (Array.isArray(container)) return [...container.entries()];
  return keysOf(container).map((key) => [key, container[key] as JsonValue]);
}
