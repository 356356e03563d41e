import type { Delta, ObjectDelta } from "../diff/delta.ts";
import { mergeKeys } from "../diff/merge-keys.ts";
import type { JsonValue } from "../json/value.ts";
import { type Row, RowWriter } from "./row-writer.ts";
import { labelOf, valueLines } from "./value-lines.ts";

export interface Alignment {
  rows: Row[];
  /** The row on which each delta starts. */
  starts: Map<Delta, number>;
}

/** One place in the two documents. A value is undefined on the side that lacks it. */
interface Slot {
  label: string;
  before: JsonValue | undefined;
  after: JsonValue | undefined;
  delta: Delta | undefined;
}

type Commas = [before: string, after: string];

/** Both documents as indented JSON, each value level with its counterpart. */
export function align(root: Omit<Slot, "label">, maxRows: number): Alignment {
  const writer = new RowWriter(maxRows);
  const starts = new Map<Delta, number>();

  function write({ label, before, after, delta }: Slot, commas: Commas, depth: number): void {
    if (writer.room === 0) return;
    if (delta) starts.set(delta, writer.rows.length);
    if (delta?.type === "object") {
      writer.write("same", [{ depth, text: `${label}{` }], [{ depth, text: `${label}{` }]);
      writeAll(slotsOf(delta), depth + 1);
      writer.write("same", [{ depth, text: `}${commas[0]}` }], [{ depth, text: `}${commas[1]}` }]);
      return;
    }
    const lines = (value: JsonValue | undefined, comma: string) =>
      value === undefined ? [] : valueLines(value, label, comma, depth, writer.room);
    // Equal objects can list their keys in different orders. One order on both sides keeps them level.
    const shownBefore = !delta && typeof after === "object" ? after : before;
    writer.write(delta?.type ?? "same", lines(shownBefore, commas[0]), lines(after, commas[1]));
  }

  function writeAll(slots: Slot[], depth: number): void {
    const lastBefore = slots.findLastIndex((slot) => slot.before !== undefined);
    const lastAfter = slots.findLastIndex((slot) => slot.after !== undefined);
    slots.forEach((slot, at) => {
      write(slot, [at < lastBefore ? "," : "", at < lastAfter ? "," : ""], depth);
    });
  }

  write({ ...root, label: "" }, ["", ""], 0);
  return { rows: writer.rows, starts };
}

function slotsOf({ before, after, fields }: ObjectDelta): Slot[] {
  return mergeKeys(before, after).map((key) => ({
    label: labelOf(key),
    before: Object.hasOwn(before, key) ? before[key] : undefined,
    after: Object.hasOwn(after, key) ? after[key] : undefined,
    delta: fields.get(key),
  }));
}
