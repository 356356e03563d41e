import type { JsonValue } from "../../json/value.ts";
import type { Pair } from "../common-subsequence.ts";
import type { Slot } from "../delta.ts";
import { longestRun } from "./in-order.ts";
import type { Pairing } from "./pairing.ts";

/** Both arrays as one sequence: before each item that stays, first what went, then what came. `head` is added to indexes. */
export function layOutSlots(pairing: Pairing, before: JsonValue[], after: JsonValue[], head: number): Slot[] {
  const slots: Slot[] = [];
  let [from, to] = [0, 0];
  for (const [stayFrom, stayTo] of [...longestRun(pairing.pairs()), [before.length, after.length] as Pair]) {
    for (; from < stayFrom; from++) {
      const target = pairing.targets[from] as number;
      if (target >= 0) slots.push({ type: "left", from: head + from, to: head + target });
      else
        slots.push({
          type: "removed",
          from: head + from,
          delta: { type: "removed", before: before[from] as JsonValue },
        });
    }
    for (; to < stayTo; to++) {
      const source = pairing.sources[to] as number;
      if (source >= 0) slots.push({ type: "moved", from: head + source, to: head + to });
      else slots.push({ type: "added", to: head + to, delta: { type: "added", after: after[to] as JsonValue } });
    }
    if (from < before.length) slots.push({ type: "kept", from: head + from++, to: head + to++ });
  }
  return slots;
}
