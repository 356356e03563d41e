import { parsePattern } from "../../core/path/parse-path.ts";
import type { Drift } from "../../core/wire/shape.ts";
import type { SavedShape } from "./saved.ts";

type Field = SavedShape["fields"][number] & {
  parent: string | undefined;
  /** Its last step is a key's name, and not `*` or `[*]`. */
  isNamed: boolean;
  isAnyKey: boolean;
};

const isRequired = ({ count, parent_count }: Field) => count === parent_count;

/** By segments, so that two spellings of one path meet. */
function indexOf({ fields }: SavedShape): Map<string, Field> {
  return new Map(
    fields.map((field) => {
      const segments = parsePattern(field.path);
      const last = segments.at(-1);
      const parent = last === undefined ? undefined : JSON.stringify(segments.slice(0, -1));
      const isAnyKey = typeof last === "object" && "glob" in last;
      return [JSON.stringify(segments), { ...field, parent, isNamed: typeof last === "string", isAnyKey }];
    }),
  );
}

/** The objects whose keys are data: they have `*`, and no key that is always there. */
function mapsIn(fields: Field[]): Set<string | undefined> {
  const maps = new Set(fields.filter(({ isAnyKey }) => isAnyKey).map(({ parent }) => parent));
  for (const field of fields) if (field.isNamed && isRequired(field)) maps.delete(field.parent);
  return maps;
}

/** How a shape departs from a saved one. Each change is given once, at the top of its subtree. */
export function driftBetween(saved: SavedShape, current: SavedShape): Drift[] {
  const [before, after] = [indexOf(saved), indexOf(current)];
  const maps = mapsIn([...before.values()]);
  // Nothing is known of the keys of an object that the other side has never seen.
  const isKeyOfObjectIn = (other: Map<string, Field>, { isNamed, parent }: Field) =>
    isNamed && other.get(parent as string)?.types.includes("object");
  const drift: Drift[] = [];

  for (const [id, was] of before) {
    const now = after.get(id);
    const isMissing = now ? !isRequired(now) : !current.truncated;
    if (isRequired(was) && isMissing && isKeyOfObjectIn(after, was)) {
      drift.push({ change: "dropped", path: was.path, was: was.types });
    }
    // Null alone says nothing of the type that a field has when it is set.
    if (was.types.some((type) => type !== "null") && now?.types.some((type) => !was.types.includes(type))) {
      drift.push({ change: "retyped", path: was.path, was: was.types, now: now.types });
    }
  }
  for (const [id, now] of after) {
    if (!before.has(id) && !saved.truncated && isKeyOfObjectIn(before, now) && !maps.has(now.parent)) {
      drift.push({ change: "added", path: now.path, now: now.types });
    }
  }
  return drift;
}
