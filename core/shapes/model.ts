import { appendStep } from "../path/format-path.ts";
import type { JsonType, Shape, ShapeField } from "../wire/shape.ts";

// These are stored as they are, so a property can be added but not renamed.

export interface Sighting {
  seq: number;
  /** Milliseconds since 1970. */
  at: number;
}

export interface Field {
  types: JsonType[];
  first: Sighting;
  /** How many requests, and how many of its parents, held it. */
  requests: number;
  count: number;
  /** How many times it was an object, and an array. */
  objects: number;
  arrays: number;
  keys: Map<string, Field>;
  /** Any further key is data. */
  isMap: boolean;
  /** The values under keys that are data. */
  others?: Field;
  items?: Field;
}

export interface Learned {
  root: Field;
  fieldCount: number;
  pathsLength: number;
  truncated: boolean;
}

export function newField(first: Sighting): Field {
  return { types: [], first, requests: 0, count: 0, objects: 0, arrays: 0, keys: new Map(), isMap: false };
}

export function newShape(first: Sighting): Learned {
  return { root: newField(first), fieldCount: 1, pathsLength: 0, truncated: false };
}

export function presentShape(event_type: string | null, { root, truncated }: Learned): Shape {
  const fields: ShapeField[] = [];
  function add(field: Field, path: string, parent_count: number): void {
    const { types, count, first } = field;
    fields.push({
      path,
      types,
      count,
      parent_count,
      first_seq: first.seq,
      first_seen_at: new Date(first.at).toISOString(),
    });
    for (const [key, child] of field.keys) add(child, appendStep(path, key), field.objects);
    if (field.others) add(field.others, path === "" ? "*" : `${path}.*`, field.objects);
    if (field.items) add(field.items, `${path}[*]`, field.arrays);
  }
  add(root, "", root.count);
  return { event_type, count: root.count, truncated, fields };
}
