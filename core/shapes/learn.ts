import { isNumber } from "../json/exact-number.ts";
import { isContainer, isObject, type JsonObject, type JsonValue } from "../json/value.ts";
import { appendStep } from "../path/format-path.ts";
import type { Drift, JsonType } from "../wire/shape.ts";
import { isIdLike, looksLikeMap } from "./maps.ts";
import { type Field, type Learned, newField, type Sighting } from "./model.ts";

const MAX_FIELDS = 1000;
const MAX_DEPTH = 16;
const MAX_PATH_LENGTH = 256;
const MAX_ALL_PATHS_LENGTH = 64 * 1024;
const MAX_DRIFT = 20;

/** Many fields are null now and then, so a first null is news only after this many requests without one. */
const NEVER_NULL_AFTER = 20;

const TYPE_ORDER: JsonType[] = ["object", "array", "string", "number", "boolean", "null"];

/** The values that one body has in one field. */
interface Visit {
  field: Field;
  values: JsonValue[];
  path: string;
  depth: number;
}

function typeOf(value: JsonValue): JsonType {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return isNumber(value) ? "number" : (typeof value as JsonType);
}

function inOrder(types: JsonType[]): JsonType[] {
  return TYPE_ORDER.filter((type) => types.includes(type));
}

/** Most values are plain ones of a type that their field has had, which only need counting. */
function isFamiliar({ types }: Field, value: JsonValue): boolean {
  return !isContainer(value) && types.includes(typeOf(value));
}

/** Null alone says nothing of the type that a field has when it is set. */
function isRetyped({ types, requests }: Field, now: JsonType[]): boolean {
  const isNews = (type: JsonType) => !types.includes(type) && (type !== "null" || requests >= NEVER_NULL_AFTER);
  return types.some((type) => type !== "null") && now.some(isNews);
}

/** Adds a body to a shape, and gives how it departs from those before. Time is linear in the body and the shape. */
export function learn(shape: Learned, document: JsonValue, sighting: Sighting): Drift[] {
  const drift: Drift[] = [];
  // Breadth first, so that the outer fields get their place when there is no room for all.
  const visits: Visit[] = [{ field: shape.root, values: [document], path: "", depth: 0 }];

  /** Gives the field, which is made if it is new and there is room. */
  function enter(parent: Visit, known: Field | undefined, path: string, values: JsonValue[]): Field | undefined {
    const hasRoom = shape.fieldCount < MAX_FIELDS && shape.pathsLength + path.length <= MAX_ALL_PATHS_LENGTH;
    if (!known && !(hasRoom && parent.depth < MAX_DEPTH && path.length <= MAX_PATH_LENGTH)) {
      shape.truncated = true;
      return undefined;
    }
    if (!known) {
      shape.fieldCount++;
      shape.pathsLength += path.length;
    }
    const field = known ?? newField(sighting);
    visits.push({ field, values, path, depth: parent.depth + 1 });
    return field;
  }

  function learnItems(visit: Visit, arrays: JsonValue[][]): void {
    const { field, path } = visit;
    const filled = arrays.filter((array) => array.length > 0);
    field.arrays += arrays.length;
    if (filled.length > 0) field.items = enter(visit, field.items, `${path}[*]`, filled.flat() as JsonValue[]);
    if (field.items) field.items.count += filled.length;
  }

  function learnKeys(visit: Visit, objects: JsonObject[]): void {
    const { field, path } = visit;
    const { named, others, withOthers } = sortKeys(field, objects);
    for (const [key, child] of field.keys) {
      if (child.count === field.objects && (named.get(key)?.length ?? 0) < objects.length && !field.isMap) {
        drift.push({ change: "dropped", path: appendStep(path, key), was: child.types });
      }
    }
    for (const [key, values] of named) {
      const known = field.keys.get(key);
      if (known && values.every((value) => isFamiliar(known, value))) {
        known.count += values.length;
        known.requests++;
        continue;
      }
      const child = enter(visit, known, appendStep(path, key), values);
      if (!child) continue;
      // What is in an object that is seen for the first time is not news.
      if (!known && field.objects > 0) {
        drift.push({ change: "added", path: appendStep(path, key), now: inOrder(values.map(typeOf)) });
      }
      child.count += values.length;
      field.keys.set(key, child);
    }
    if (others.length > 0) field.others = enter(visit, field.others, path === "" ? "*" : `${path}.*`, others);
    if (field.others) field.others.count += withOthers;
    field.objects += objects.length;
  }

  shape.root.count++;
  for (const visit of visits) {
    const { field, values, path } = visit;
    const now = inOrder(values.map(typeOf));
    if (isRetyped(field, now)) drift.push({ change: "retyped", path, was: field.types, now });
    field.types = inOrder([...field.types, ...now]);
    field.requests++;
    if (now.includes("array")) learnItems(visit, values.filter(Array.isArray));
    if (now.includes("object")) learnKeys(visit, values.filter(isObject));
  }
  return drift.slice(0, MAX_DRIFT);
}

/** Parts the values under keys that are names from those under keys that are data. */
function sortKeys(field: Field, objects: JsonObject[]) {
  field.isMap ||= looksLikeMap(field, objects);
  const named = new Map<string, JsonValue[]>();
  const others: JsonValue[] = [];
  let withOthers = 0;
  for (const object of objects) {
    const before = others.length;
    for (const key of Object.keys(object)) {
      const value = object[key] as JsonValue;
      if (!field.keys.has(key) && (field.isMap || isIdLike(key))) others.push(value);
      else if (!named.get(key)?.push(value)) named.set(key, [value]);
    }
    if (others.length > before) withOthers++;
  }
  return { named, others, withOthers };
}
