import type { JsonValue } from "../../json/value.ts";
import type { Patterns } from "../../path/patterns.ts";
import type { Pair } from "../common-subsequence.ts";
import type { ArrayDelta } from "../delta.ts";
import type { Equal } from "../equal.ts";
import type { Fingerprints, Leaves } from "./fingerprints.ts";
import { findIdentities, type Identity } from "./identity.ts";
import { alignInOrder, byOccurrence, longestRun } from "./in-order.ts";
import { byPosition, pairInPlace } from "./in-place.ts";
import { type LeavesAt, pairAlike, sharedLeaves } from "./likeness.ts";
import { Pairing } from "./pairing.ts";
import { layOutSlots } from "./slots.ts";

interface MatchOptions {
  equal: Equal;
  fingerprints: Fingerprints;
  /** As they stand at an item. */
  ignored: Patterns;
  moves: boolean;
}

/** The items between the equal ends of two arrays. */
interface Middle extends MatchOptions {
  before: JsonValue[];
  after: JsonValue[];
  oldLeaves: LeavesAt;
  newLeaves: LeavesAt;
}

/** Decides which item became which: by identity, then equality, then likeness, then place. */
export function matchItems(
  oldItems: JsonValue[],
  newItems: JsonValue[],
  options: MatchOptions,
): Pick<ArrayDelta, "head" | "tail" | "slots"> {
  const shortest = Math.min(oldItems.length, newItems.length);
  let [head, tail] = [0, 0];
  while (head < shortest && options.equal(oldItems[head] as JsonValue, newItems[head] as JsonValue)) head++;
  while (
    head + tail < shortest &&
    options.equal(oldItems.at(-1 - tail) as JsonValue, newItems.at(-1 - tail) as JsonValue)
  )
    tail++;
  const [before, after] = [oldItems.slice(head, oldItems.length - tail), newItems.slice(head, newItems.length - tail)];
  const layOut = (pairing: Pairing) => layOutSlots(pairing, before, after, head);
  if (head + tail === shortest) return { head, tail, slots: layOut(new Pairing(before.length, after.length)) };

  const middle = {
    ...options,
    before,
    after,
    oldLeaves: leavesOf(before, options),
    newLeaves: leavesOf(after, options),
  };
  const identities = findIdentities({ before: oldItems, after: newItems, head, tail });
  const pairing = bestPairing(middle, identities);
  const isWrapper = oldItems.length === 1 && newItems.length === 1;
  const hasIds = identities.some(({ standing }) => standing === "own" || (standing === "named" && !isWrapper));
  pairInPlace(pairing, [before, after], hasIds ? "never" : isWrapper ? "half the keys" : "one field");
  const hasContent = before.some((_, at) => middle.oldLeaves(at)) || after.some((_, at) => middle.newLeaves(at));
  const level = hasContent ? undefined : byPosition(pairing, [before, after], options.equal);
  return { head, tail, slots: layOut(level ?? pairing) };
}

function leavesOf(items: JsonValue[], { fingerprints, ignored }: MatchOptions): LeavesAt {
  const known: (Leaves | undefined)[] = Array(items.length);
  return (at) => {
    known[at] ??= fingerprints.leaves(items[at] as JsonValue, ignored);
    return known[at];
  };
}

function bestPairing(middle: Middle, identities: Identity[]): Pairing {
  if (identities[0]?.settles) return pairFrom(identities[0].pairs, middle);
  const plain = pairFrom([], middle);
  const [best] = identities
    .map((identity) => ({ ...identity, score: agreement(identity.pairs, middle) + bonus(identity) }))
    .sort((a, b) => b.score - a.score);
  if (!best?.pairs.length || best.pairs.every(([from, to]) => plain.sources[to] === from)) return plain;
  const identified = pairFrom(best.pairs, middle);
  // Where likeness makes the same pairs, it earns the same bonus.
  const alsoPlain = { ...best, pairs: best.pairs.filter(([from, to]) => plain.sources[to] === from) };
  const gain =
    agreement(identified.pairs(), middle) + bonus(best) - agreement(plain.pairs(), middle) - bonus(alsoPlain);
  return gain >= 0 ? identified : plain;
}

/** A field that is named like an id counts twice. */
const bonus = ({ standing, pairs }: Identity) => (standing === "named" ? pairs.length : 0);

/** How much a pairing explains: the leaves that it carries over, less a half for each move that it needs. */
function agreement(pairs: Pair[], { oldLeaves, newLeaves }: Middle): number {
  const shared = ([from, to]: Pair) => {
    const [a, b] = [oldLeaves(from), newLeaves(to)];
    return a && b ? sharedLeaves(a, b) : 1;
  };
  return pairs.reduce((sum, pair) => sum + shared(pair), 0) - (pairs.length - longestRun(pairs).length) / 2;
}

function pairFrom(identified: Pair[], middle: Middle): Pairing {
  const pairing = new Pairing(middle.before.length, middle.after.length);
  for (const [from, to] of identified) pairing.pair(from, to);
  pairEqual(pairing, middle, alignInOrder);
  if (middle.moves) pairEqual(pairing, middle, byOccurrence);
  pairAlike(pairing, middle.oldLeaves, middle.newLeaves);
  return pairing;
}

function pairEqual(pairing: Pairing, middle: Middle, propose: (a: number[], b: number[]) => Pair[]): void {
  const { before, after, equal, fingerprints } = middle;
  const [oldLeft, newLeft] = pairing.leftovers();
  if (oldLeft.length === 0 || newLeft.length === 0) return;
  const prints = (items: JsonValue[], places: number[]) =>
    places.map((at) => fingerprints.whole(items[at] as JsonValue));
  for (const [x, y] of propose(prints(before, oldLeft), prints(after, newLeft))) {
    const [from, to] = [oldLeft[x] as number, newLeft[y] as number];
    if (equal(before[from] as JsonValue, after[to] as JsonValue)) pairing.pair(from, to);
  }
}
