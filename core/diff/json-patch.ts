import type { JsonValue } from "../json/value.ts";
import { compilePatterns, NO_PATTERNS, type Patterns } from "../path/patterns.ts";
import { compare } from "./compare.ts";
import type { ArrayDelta, Delta } from "./delta.ts";
import { type DiffOptions, reportOf } from "./entries.ts";

export type PatchOperation =
  | { op: "add" | "replace"; path: string; value: JsonValue }
  | { op: "remove"; path: string }
  | { op: "move"; from: string; path: string };

/**
 * RFC 6902 operations that turn `a` into `b`, apart from what is ignored. A pointer cannot reach into a string, so
 * one that holds JSON is replaced whole.
 */
export function toJsonPatch(a: JsonValue, b: JsonValue, { ignore = [], arrays }: DiffOptions = {}): PatchOperation[] {
  const operations: PatchOperation[] = [];

  function write(delta: Delta | undefined, path: string, here: Patterns): void {
    if (here.matches) return;
    switch (delta?.type) {
      case "object":
        for (const [key, field] of delta.fields) write(field, `${path}/${escapeKey(key)}`, here.enter(key));
        break;
      case "array":
        if (!here.enter(-1).matches) writeArray(delta, path, here);
        break;
      case "changed":
        if (!isAllIgnored(delta.before, delta.after, here))
          operations.push({ op: "replace", path, value: delta.after });
        break;
      case "added":
        operations.push({ op: "add", path, value: delta.after });
        break;
      case "removed":
        operations.push({ op: "remove", path });
    }
  }

  function isAllIgnored(before: JsonValue, after: JsonValue, ignored: Patterns): boolean {
    if (ignored === NO_PATTERNS) return false;
    const report = reportOf(compare(before, after, { arrays, ignored }), ignored);
    return report.entries.length === 0 && report.ignored.length > 0;
  }

  /** Each operation shifts the items after it, so an index is the number of slots before it that hold an item by then. */
  function writeArray({ head, slots }: ArrayDelta, path: string, here: Patterns): void {
    const held = createTally(slots.length);
    const origins = new Map<number, number>();
    slots.forEach((slot, at) => {
      if (slot.type === "left") origins.set(slot.from, at);
      if (slot.type !== "added" && slot.type !== "moved") held.add(at, 1);
    });
    const pointer = (at: number) => `${path}/${head + held.before(at)}`;
    slots.forEach((slot, at) => {
      if (slot.type === "moved") {
        const origin = origins.get(slot.from) as number;
        const from = pointer(origin);
        held.add(origin, -1);
        operations.push({ op: "move", from, path: pointer(at) });
      }
      const isStructural = slot.type === "added" || slot.type === "removed";
      if (slot.delta) write(slot.delta, pointer(at), isStructural ? NO_PATTERNS : here.enter(slot.to));
      if (isStructural || slot.type === "moved") held.add(at, slot.type === "removed" ? -1 : 1);
    });
  }

  const ignored = compilePatterns(ignore);
  write(compare(a, b, { arrays, ignored, embedded: false }), "", ignored);
  return operations;
}

function escapeKey(key: string): string {
  return key.replaceAll("~", "~0").replaceAll("/", "~1");
}

/** A Fenwick tree: counts that change, and their running total, both in logarithmic time. */
function createTally(length: number): { add(at: number, count: number): void; before(at: number): number } {
  const sums = new Int32Array(length + 1);
  return {
    add(at, count) {
      for (let node = at + 1; node <= length; node += node & -node) sums[node] = (sums[node] as number) + count;
    },
    before(at) {
      let total = 0;
      for (let node = at; node > 0; node -= node & -node) total += sums[node] as number;
      return total;
    },
  };
}
