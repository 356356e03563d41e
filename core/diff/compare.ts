import { embeddedJson, MAX_EMBEDDINGS } from "../json/embedded.ts";
import { MAX_JSON_DEPTH } from "../json/parse.ts";
import { isObject, type JsonObject, type JsonValue } from "../json/value.ts";
import type { Step } from "../path/format-path.ts";
import type { Patterns } from "../path/patterns.ts";
import { createFingerprints } from "./arrays/fingerprints.ts";
import { matchItems } from "./arrays/match.ts";
import type { Delta } from "./delta.ts";
import { createEqual } from "./equal.ts";
import { fieldsToCompare } from "./merge-keys.ts";

interface CompareOptions {
  arrays?: "match" | "atomic";
  /** What these name has no say in which items are alike. It is still compared. */
  ignored: Patterns;
  /** Whether JSON held in strings is looked into. */
  embedded?: boolean;
  /**
   * What the values were read from. In `fields` (a form or XML), a name is a list once it repeats, so a lone value
   * is a list of one. `lines` of text never count as moved.
   */
  source?: "json" | "fields" | "lines";
}

interface Place {
  depth: number;
  embeddings: number;
  ignored: Patterns;
}

export function compare(a: JsonValue, b: JsonValue, options: CompareOptions): Delta | undefined {
  const { arrays = "match", ignored, embedded = true, source = "json" } = options;
  const equal = createEqual();
  const fingerprints = createFingerprints();

  function compareValues(before: JsonValue, after: JsonValue, place: Place): Delta | undefined {
    if (isObject(before) && isObject(after)) return compareObjects(before, after, place);
    const needsBoth = source !== "fields" || place.embeddings > 0;
    const areLists = needsBoth
      ? Array.isArray(before) && Array.isArray(after)
      : Array.isArray(before) || Array.isArray(after);
    if (areLists && arrays === "match") return compareArrays(listOf(before), listOf(after), place);
    if (equal(before, after)) return undefined;

    const innerBefore = embedded && place.embeddings < MAX_EMBEDDINGS && embeddedJson(before, place.depth);
    const innerAfter = innerBefore && embeddedJson(after, place.depth);
    if (!innerBefore || !innerAfter) return { type: "changed", before, after };
    const inner = compareValues(innerBefore, innerAfter, { ...place, embeddings: place.embeddings + 1 });
    return inner && { type: "embedded", inner };
  }

  function compareChild(before: unknown, after: unknown, step: Step, parent: Place): Delta | undefined {
    if (before === after) return undefined;
    const place = { depth: parent.depth + 1, embeddings: parent.embeddings, ignored: parent.ignored.enter(step) };
    return compareValues(before as JsonValue, after as JsonValue, place);
  }

  function compareObjects(before: JsonObject, after: JsonObject, place: Place): Delta | undefined {
    let fields: Map<string, Delta> | undefined;
    for (const [key, was, is] of fieldsToCompare(before, after)) {
      let delta: Delta | undefined;
      if (was === undefined) delta = { type: "added", after: is as JsonValue };
      else if (is === undefined) delta = { type: "removed", before: was };
      else delta = compareChild(was, is, key, place);
      if (delta) fields = (fields ?? new Map()).set(key, delta);
    }
    return fields && { type: "object", before, after, fields };
  }

  function compareArrays(before: JsonValue[], after: JsonValue[], place: Place): Delta | undefined {
    const moves = source !== "lines" || place.embeddings > 0;
    const matching = matchItems(before, after, { equal, fingerprints, moves, ignored: place.ignored.enter(-1) });
    let differs = false;
    for (const slot of matching.slots) {
      if (slot.type === "kept" || slot.type === "moved") {
        slot.delta = compareChild(before[slot.from], after[slot.to], slot.to, place);
      }
      differs ||= slot.type !== "kept" || slot.delta !== undefined;
    }
    return differs ? { type: "array", before, after, ...matching } : undefined;
  }

  try {
    return compareValues(a, b, { depth: 0, embeddings: 0, ignored });
  } catch (cause) {
    // Only the stack can run out, and only on a value that `parseJson` would have refused.
    throw new RangeError(`A value is nested more than ${MAX_JSON_DEPTH} levels deep, or holds itself.`, { cause });
  }
}

function listOf(value: JsonValue): JsonValue[] {
  return Array.isArray(value) ? value : [value];
}
