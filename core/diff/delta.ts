import type { JsonObject, JsonValue } from "../json/value.ts";

export type Leaf =
  | { type: "changed"; before: JsonValue; after: JsonValue }
  | { type: "added"; after: JsonValue }
  | { type: "removed"; before: JsonValue };

/** `fields` holds only the keys that differ, in reading order. */
export interface ObjectDelta {
  type: "object";
  before: JsonObject;
  after: JsonObject;
  fields: Map<string, Delta>;
}

/** How two values differ; undefined where they do not. Entries and aligned columns are both drawn from it. */
export type Delta = Leaf | ObjectDelta;
