import type { JsonValue } from "../json/value.ts";
import { appendStep } from "../path/format-path.ts";
import { compare } from "./compare.ts";
import type { Delta } from "./delta.ts";

export interface DiffEntry {
  path: string;
  type: "changed" | "added" | "removed";
  oldValue?: JsonValue;
  newValue?: JsonValue;
}

/** What changed from `a` to `b`, in reading order. An added or removed subtree is one entry. */
export function diff(a: JsonValue, b: JsonValue): DiffEntry[] {
  const entries: DiffEntry[] = [];
  visitEntries(compare(a, b), (entry) => entries.push(entry));
  return entries;
}

export function visitEntries(
  delta: Delta | undefined,
  visit: (entry: DiffEntry, source: Delta) => void,
  path = "",
): void {
  switch (delta?.type) {
    case "object":
      for (const [key, field] of delta.fields) visitEntries(field, visit, appendStep(path, key));
      break;
    case "changed":
      visit({ path, type: "changed", oldValue: delta.before, newValue: delta.after }, delta);
      break;
    case "added":
      visit({ path, type: "added", newValue: delta.after }, delta);
      break;
    case "removed":
      visit({ path, type: "removed", oldValue: delta.before }, delta);
  }
}
