import { isContainer, isObject, type JsonValue } from "../../json/value.ts";
import type { Pair } from "../common-subsequence.ts";
import type { Equal } from "../equal.ts";
import { longestRun } from "./in-order.ts";
import { Pairing } from "./pairing.ts";

/** When two objects are one item by their keys, though little in them agrees. */
type SameShape = "never" | "one field" | "half the keys";

/** Pairs the leftovers that took each other's place, between the same two items that stay. */
export function pairInPlace(pairing: Pairing, [before, after]: [JsonValue[], JsonValue[]], sameShape: SameShape): void {
  if (!pairing.targets.includes(-1) || !pairing.sources.includes(-1)) return;
  let [from, to] = [0, 0];
  for (const [endFrom, endTo] of [...longestRun(pairing.pairs()), [before.length, after.length] as Pair]) {
    let oldLeft: number[] = [];
    let newLeft: number[] = [];
    for (; from < endFrom; from++) if (pairing.targets[from] === -1) oldLeft.push(from);
    for (; to < endTo; to++) if (pairing.sources[to] === -1) newLeft.push(to);
    if (oldLeft.length !== newLeft.length) {
      oldLeft = oldLeft.filter((at) => !isContainer(before[at]));
      newLeft = newLeft.filter((at) => !isContainer(after[at]));
    }
    oldLeft.slice(0, newLeft.length).forEach((old, at) => {
      const fresh = newLeft[at] as number;
      if (replaces(before[old], after[fresh], sameShape)) pairing.pair(old, fresh);
    });
  }
}

function replaces(before: unknown, after: unknown, sameShape: SameShape): boolean {
  if (!isContainer(before) || !isContainer(after)) return true;
  if (sameShape === "never" || isObject(before) !== isObject(after)) return false;
  const keys = Object.keys(before);
  const shared = keys.filter((key) => Object.hasOwn(after, key)).length;
  const total = keys.length + Object.keys(after).length;
  return sameShape === "one field" ? shared === 1 && total === 2 : shared * 4 >= total;
}

/**
 * Scalars, paired by position, if that takes fewer entries than `pairing`. It also wins a tie where values repeat:
 * in a row of flags or counts, two that trade places were each replaced, and did not travel.
 */
export function byPosition(
  pairing: Pairing,
  [before, after]: [JsonValue[], JsonValue[]],
  equal: Equal,
): Pairing | undefined {
  if (before.length !== after.length) return undefined;
  const same = ([from, to]: Pair) => equal(before[from] as JsonValue, after[to] as JsonValue);
  const pairs = pairing.pairs();
  const entries = 2 * before.length - pairs.length - longestRun(pairs).filter(same).length;
  const replaced = before.filter((_, at) => !same([at, at])).length;
  if (replaced > entries || (replaced === entries && new Set(before).size === before.length)) return undefined;
  const level = new Pairing(before.length, after.length);
  for (const at of before.keys()) level.pair(at, at);
  return level;
}
