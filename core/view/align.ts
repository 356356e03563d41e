import type { BodyDiff } from "../diff/bodies.ts";
import type { ArrayDelta, Delta, ObjectDelta, Slot } from "../diff/delta.ts";
import { visitEntries } from "../diff/entries.ts";
import { mergeKeys } from "../diff/merge-keys.ts";
import type { JsonValue } from "../json/value.ts";
import { NO_PATTERNS } from "../path/patterns.ts";
import { type Line, type Row, RowWriter } from "./row-writer.ts";
import { labelOf, valueLines } from "./value-lines.ts";

interface Alignment {
  rows: Row[];
  /** The row on which each entry's source starts. */
  starts: Map<Delta | Slot, number>;
}

/** One place in the two documents. A value is undefined on the side that lacks it. */
interface Place {
  label: string;
  before: JsonValue | undefined;
  after: JsonValue | undefined;
  delta?: Delta;
  slot?: Slot;
}

type Commas = [before: string, after: string];

/** Both documents, each value level with its counterpart. What is `hidden` is drawn without being marked. */
export function align({ by, values, delta }: BodyDiff, hidden: Set<Delta | Slot>, maxRows: number): Alignment {
  const writer = new RowWriter(maxRows);
  const starts = new Map<Delta | Slot, number>();

  function write(place: Place, commas: Commas, depth: number): void {
    const { slot, delta } = place;
    if (writer.room === 0) return;
    if (slot?.type === "left") {
      writer.write("moved", [{ depth, text: "", note: `moved to [${slot.to}]` }], []);
      return;
    }
    const start = writer.rows.length;
    if (delta) starts.set(delta, start);
    writeValue(place, commas, depth);
    if (slot?.type !== "moved") return;
    starts.set(slot, start);
    if (!hidden.has(slot)) writer.markMoved(start, `moved from [${slot.from}]`);
  }

  function writeValue({ label, before, after, delta }: Place, commas: Commas, depth: number, note?: string): void {
    if (delta?.type === "embedded") {
      const { inner } = delta as { inner: Delta & Pick<Place, "before" | "after"> };
      starts.set(inner, writer.rows.length);
      writeValue({ label, before: inner.before, after: inner.after, delta: inner }, commas, depth, "JSON in a string");
    } else if (delta?.type === "object" || delta?.type === "array") {
      const [open, close] = delta.type === "object" ? ["{", "}"] : ["[", "]"];
      writer.write("same", [{ depth, text: label + open, note }], [{ depth, text: label + open, note }]);
      writeAll(delta.type === "object" ? fieldsOf(delta) : itemsOf(delta, hidden), depth + 1);
      writer.write("same", [{ depth, text: close + commas[0] }], [{ depth, text: close + commas[1] }]);
    } else {
      const lines = (value: JsonValue | undefined, comma: string) =>
        value === undefined ? [] : valueLines(value, label, comma, depth, writer.room);
      // Equal objects can list their keys in different orders. One order on both sides keeps them level.
      const shownBefore = !delta && typeof after === "object" ? after : before;
      writer.write(typeOf(delta), lines(shownBefore, commas[0]), lines(after, commas[1]));
    }
  }

  function typeOf(delta: Delta | undefined): Row["type"] {
    if (!delta) return "same";
    return hidden.has(delta) ? "ignored" : (delta.type as Row["type"]);
  }

  function writeAll(places: Place[], depth: number): void {
    const lastBefore = places.findLastIndex((place) => place.before !== undefined);
    const lastAfter = places.findLastIndex((place) => place.after !== undefined);
    places.forEach((place, at) => {
      write(place, [at < lastBefore ? "," : "", at < lastAfter ? "," : ""], depth);
    });
  }

  /** A line that holds JSON is still one row, on which all the changes inside it start. */
  function writeLine({ before, after, delta }: Place): void {
    const line = (text: unknown): Line[] => (text === undefined ? [] : [{ depth: 0, text: text as string }]);
    if (writer.room === 0) return;
    let type: Row["type"] = delta ? "ignored" : "same";
    visitEntries(delta, NO_PATTERNS, (_entry, _ignored, source) => {
      starts.set(source, writer.rows.length);
      if (!hidden.has(source)) type = delta?.type === "embedded" ? "changed" : typeOf(delta);
    });
    writer.write(type, line(before), line(after));
  }

  const [before, after] = values;
  if (by !== "lines") write({ label: "", before, after, delta }, ["", ""], 0);
  else {
    const lines = after as JsonValue[];
    const unchanged = { before: lines, after: lines, head: lines.length, tail: 0, slots: [] };
    itemsOf(delta?.type === "array" ? delta : unchanged, hidden).forEach(writeLine);
  }
  return { rows: writer.rows, starts };
}

function fieldsOf({ before, after, fields }: ObjectDelta): Place[] {
  return mergeKeys(before, after).map((key) => ({
    label: labelOf(key),
    before: Object.hasOwn(before, key) ? before[key] : undefined,
    after: Object.hasOwn(after, key) ? after[key] : undefined,
    delta: fields.get(key),
  }));
}

/** A moved item is drawn on both sides of its new place, so that what changed in it stands level. */
function itemsOf({ before, after, head, tail, slots }: Omit<ArrayDelta, "type">, hidden: Set<Delta | Slot>): Place[] {
  const unmarked = new Set(slots.filter((slot) => hidden.has(slot)).map(({ to }) => to));
  const equalRun = (from: number, to: number, count: number) =>
    Array.from({ length: count }, (_, at): Place => ({ label: "", before: before[from + at], after: after[to + at] }));
  const middle = slots
    .filter(({ type, to }) => type !== "left" || !unmarked.has(to))
    .map((slot): Place => {
      const [from, to] = slot.type === "left" ? [] : [slot.from, slot.to];
      return { label: "", before: before[from ?? -1], after: after[to ?? -1], delta: slot.delta, slot };
    });
  return equalRun(0, 0, head).concat(middle, equalRun(before.length - tail, after.length - tail, tail));
}
