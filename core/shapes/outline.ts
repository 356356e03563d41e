import { parsePattern, type Segment } from "../path/parse-path.ts";
import type { JsonType, Shape } from "../wire/shape.ts";

/** A shape's fields as a tree, for the exports. */
export interface Outline {
  types: JsonType[];
  isRequired: boolean;
  keys: Map<string, Outline>;
  others?: Outline;
  items?: Outline;
}

export function outlineOf({ fields, truncated }: Shape): Outline {
  const byPath = new Map<string, Outline>();
  for (const { path, types, count, parent_count } of fields) {
    const segments = parsePattern(path);
    const outline: Outline = { types, isRequired: count === parent_count, keys: new Map() };
    byPath.set(JSON.stringify(segments), outline);
    const last = segments.pop() as Exclude<Segment, number> | undefined;
    const parent = byPath.get(JSON.stringify(segments)) as Outline;
    if (last === undefined) continue;
    if (typeof last === "string") parent.keys.set(last, outline);
    else if ("any" in last) parent.items = outline;
    // A field that was left out would be taken for one of the others, and held to their types.
    else if (!truncated) parent.others = outline;
  }
  return byPath.get("[]") as Outline;
}
