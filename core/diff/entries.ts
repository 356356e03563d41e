import type { JsonValue } from "../json/value.ts";
import { appendStep, type Step } from "../path/format-path.ts";
import { compilePatterns, type Patterns } from "../path/patterns.ts";
import { compare } from "./compare.ts";
import type { Delta, Slot } from "./delta.ts";

export interface DiffEntry {
  path: string;
  type: "changed" | "added" | "removed" | "moved";
  /** Where a moved item was. */
  from?: string;
  oldValue?: JsonValue;
  newValue?: JsonValue;
}

export interface DiffOptions {
  /** Patterns such as `items[*].updated_at`. A change at or under a path that one names is left out. */
  ignore?: readonly string[];
  /** `match` pairs items by identity and likeness. `atomic` treats an array as one value. */
  arrays?: "match" | "atomic";
}

export interface DiffReport {
  entries: DiffEntry[];
  /** What the ignore patterns hid. */
  ignored: DiffEntry[];
}

/** What changed from `a` to `b`, in reading order. An added or removed subtree is one entry. */
export function diff(a: JsonValue, b: JsonValue, options?: DiffOptions): DiffEntry[] {
  return diffReport(a, b, options).entries;
}

/** `diff`, along with the entries that were ignored. */
export function diffReport(a: JsonValue, b: JsonValue, { ignore = [], arrays }: DiffOptions = {}): DiffReport {
  const ignored = compilePatterns(ignore);
  return reportOf(compare(a, b, { arrays, ignored }), ignored);
}

export function reportOf(delta: Delta | undefined, patterns: Patterns): DiffReport {
  const report: DiffReport = { entries: [], ignored: [] };
  visitEntries(delta, patterns, (entry, isIgnored) => report[isIgnored ? "ignored" : "entries"].push(entry));
  return report;
}

/** `source` is the leaf, or for a move the slot, that the entry stands for. */
export function visitEntries(
  root: Delta | undefined,
  patterns: Patterns,
  visit: (entry: DiffEntry, isIgnored: boolean, source: Delta | Slot) => void,
): void {
  const enter = (here: Patterns, step: Step) => (here.matches ? here : here.enter(step));

  function walk(delta: Delta | undefined, path: string, here: Patterns): void {
    switch (delta?.type) {
      case "object":
        for (const [key, field] of delta.fields) walk(field, appendStep(path, key), enter(here, key));
        break;
      case "array":
        for (const slot of delta.slots) {
          if (slot.type !== "moved" && !slot.delta) continue;
          const index = slot.to ?? slot.from;
          const [itemPath, there] = [appendStep(path, index), enter(here, index)];
          if (slot.type === "moved") {
            const values = { oldValue: delta.before[slot.from], newValue: delta.after[slot.to] };
            visit({ path: itemPath, type: "moved", from: appendStep(path, slot.from), ...values }, there.matches, slot);
          }
          walk(slot.delta, itemPath, there);
        }
        break;
      case "embedded":
        walk(delta.inner, path, here);
        break;
      case "changed":
        visit({ path, type: "changed", oldValue: delta.before, newValue: delta.after }, here.matches, delta);
        break;
      case "added":
        visit({ path, type: "added", newValue: delta.after }, here.matches, delta);
        break;
      case "removed":
        visit({ path, type: "removed", oldValue: delta.before }, here.matches, delta);
    }
  }

  walk(root, "", patterns);
}
