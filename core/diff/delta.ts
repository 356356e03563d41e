import type { JsonObject, JsonValue } from "../json/value.ts";

type Leaf =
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

/** One place in an array. A moved item has two: the one it `left`, and the one it `moved` to. */
export type Slot =
  | { type: "kept" | "moved"; from: number; to: number; delta?: Delta }
  | { type: "left"; from: number; to: number; delta?: undefined }
  | { type: "added"; from?: undefined; to: number; delta: Leaf }
  | { type: "removed"; from: number; to?: undefined; delta: Leaf };

/** `slots` are in reading order. They leave out the `head` equal items before them and the `tail` after. */
export interface ArrayDelta {
  type: "array";
  before: JsonValue[];
  after: JsonValue[];
  head: number;
  tail: number;
  slots: Slot[];
}

/** Two strings that hold JSON, and how that differs. */
interface EmbeddedDelta {
  type: "embedded";
  inner: Delta;
}

/** How two values differ; undefined where they do not. Entries, patches and aligned columns are all drawn from it. */
export type Delta = Leaf | ObjectDelta | ArrayDelta | EmbeddedDelta;
