import { canonicalNumber, ExactNumber, isNumber, type JsonNumber } from "../json/exact-number.ts";
import { indentJson } from "../json/indent.ts";
import { stringifyJson } from "../json/stringify.ts";
import { isContainer, isObject } from "../json/value.ts";
import { COST, limitDepth, limitText, type Meter } from "./meter.ts";
import { TransformError } from "./transform-error.ts";

/** JSONata tells its own objects from data by these keys, so data that had them could pass for code. */
const RESERVED_KEYS = new Set(["_jsonata_lambda", "_jsonata_function", "outerWrapper", "tupleStream"]);

export function guardKey(key: string): void {
  if (RESERVED_KEYS.has(key)) throw new TransformError(`JSONata cannot work on an object with the key ${key}.`);
}

/** An exact number inherits its digits, so that no path leads into it and nothing can change it. */
export function sealed(number: JsonNumber): JsonNumber {
  return number instanceof ExactNumber ? Object.freeze(Object.create(new ExactNumber(number.text))) : number;
}

/** JSONata passes a body that is a list around inside another. */
export function unwrapped(value: unknown): unknown {
  return Array.isArray(value) && "outerWrapper" in value ? value[0] : value;
}

export function isFunction(value: unknown): boolean {
  return typeof value === "function" || (isObject(value) && Boolean(value._jsonata_lambda ?? value._jsonata_function));
}

export function refuseFunction(value: unknown): void {
  if (isFunction(value)) throw new TransformError("A function cannot be part of a list, an object or the result.");
}

/** Pays for a walk through all of a value, which may hold one part many times over. Gives its length as JSON, or less. */
export function weigh(meter: Meter, value: unknown, depth = 0): number {
  limitDepth(depth);
  refuseFunction(value);
  let length = 1;
  if (Array.isArray(value)) for (const item of value) length += weigh(meter, item, depth + 1);
  else if (isObject(value)) {
    for (const key of Object.keys(value)) length += weigh(meter, key) + weigh(meter, value[key], depth + 1);
  } else {
    length = String(value).length;
    meter.spend(length * COST.character);
  }
  meter.spend(isContainer(value) ? 1 : COST.item);
  return length;
}

/** Pays for a walk through nested lists, and with `keys` through the keys of the objects in them. Gives the count. */
export function skim(meter: Meter, value: unknown, keys = false, depth = 0): number {
  limitDepth(depth);
  let count = 1 + (keys && isObject(value) ? Object.keys(value).length : 0);
  meter.spend(count * COST.item);
  if (Array.isArray(value)) for (const item of value) count += skim(meter, item, keys, depth + 1);
  return count;
}

/** A copy that shares nothing with the value, and whose objects have no prototype. */
export function copy(value: unknown): unknown {
  if (isNumber(value)) return sealed(value);
  if (Array.isArray(value)) return value.map(copy);
  if (!isObject(value)) return value;
  // Made this way, an object stays in V8's compact form, which `Object.create(null)` does not give.
  const object = Object.setPrototypeOf({}, null);
  for (const key of Object.keys(value)) {
    guardKey(key);
    object[key] = copy(value[key]);
  }
  return object;
}

/** JSONata's rule for truth. By itself it would take an exact number for an empty object. */
export function truthOf(meter: Meter, value: unknown): boolean {
  const isTrue = (part: unknown): boolean => {
    if (Array.isArray(part)) return part.some(isTrue);
    return !isFunction(part) && (isObject(part) ? Object.keys(part).length > 0 : Boolean(part));
  };
  skim(meter, value, true);
  return isTrue(value);
}

/** JSONata's cast to text, without its rounding to 15 digits. */
export function textOf(meter: Meter, value: unknown, isIndented = false): string {
  if (value === undefined || isFunction(value)) return "";
  limitText(weigh(meter, value));
  if (typeof value === "string") return value;
  const json = stringifyJson(value);
  meter.spend(json.length * COST.character);
  if (!isIndented) return json;
  const lines = indentJson(json);
  limitText(lines.reduce((length, { depth }) => length + 2 * depth, json.length));
  return lines.map(({ depth, text }) => "  ".repeat(depth) + text).join("\n");
}

/** The same text for equal values, whatever the order of their keys and the spelling of their numbers. */
export function fingerprintOf(meter: Meter, value: unknown): string {
  const write = (part: unknown): string => {
    if (isNumber(part)) return canonicalNumber(part);
    if (Array.isArray(part)) return `[${part.map(write)}]`;
    if (!isObject(part)) return JSON.stringify(part);
    const keys = Object.keys(part).sort();
    return `{${keys.map((key) => `${write(key)}:${write(part[key])}`)}}`;
  };
  meter.spend(weigh(meter, value) * COST.character);
  return write(value);
}
