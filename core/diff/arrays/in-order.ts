import { commonSubsequence, type Pair } from "../common-subsequence.ts";

/** Of pairs sorted by their new index, the most whose old indexes rise too. The rest are the fewest moves. */
export function longestRun(pairs: Pair[]): Pair[] {
  // ends[n] is the pair that ends a run of n + 1 at the lowest old index.
  const ends: number[] = [];
  const previous = new Int32Array(pairs.length);
  pairs.forEach(([from], at) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((pairs[ends[middle] as number] as Pair)[0] < from) low = middle + 1;
      else high = middle;
    }
    previous[at] = ends[low - 1] ?? -1;
    ends[low] = at;
  });
  const run: Pair[] = [];
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at] as number) run.push(pairs[at] as Pair);
  return run.reverse();
}

/** Myers's algorithm takes up to (n + m) · edits steps. */
const MAX_EDITS = 512;
const ANCHOR_ROUNDS = 2;

/**
 * Equal values that keep their order. The most there can be, unless values repeat and the sequences are also far
 * apart: then those that occur once fix the frame, and the stretches between them are aligned on their own.
 */
export function alignInOrder(a: number[], b: number[], rounds = ANCHOR_ROUNDS): Pair[] {
  const [placesA, placesB] = [placesOf(a), placesOf(b)];
  const sharedA = [...a.keys()].filter((at) => placesB.has(a[at] as number));
  const sharedB = [...b.keys()].filter((at) => placesA.has(b[at] as number));
  const once = (value: number) => placesA.get(value)?.length === 1 && placesB.get(value)?.length === 1;
  const unique = sharedB.filter((at) => once(b[at] as number));
  const anchors = longestRun(unique.map((at) => [placesA.get(b[at] as number)?.[0] as number, at]));
  if (unique.length === sharedB.length) return anchors;

  const values = (all: number[], places: number[]) => places.map((at) => all[at]);
  const exact = commonSubsequence(values(a, sharedA), values(b, sharedB), MAX_EDITS);
  const level = [...b.keys()].filter((at) => a[at] === b[at]).map((at): Pair => [at, at]);
  let best: Pair[];
  if (exact) best = exact.map(([x, y]) => [sharedA[x] as number, sharedB[y] as number]);
  else if (rounds > 0 && anchors.length > 0) best = alignBetween(a, b, anchors, rounds - 1);
  else best = longestRun(byOccurrence(a, b));
  return level.length >= best.length ? level : best;
}

function alignBetween(a: number[], b: number[], anchors: Pair[], rounds: number): Pair[] {
  const pairs: Pair[] = [];
  let [startA, startB] = [0, 0];
  for (const [endA, endB] of [...anchors, [a.length, b.length] as Pair]) {
    const between = alignInOrder(a.slice(startA, endA), b.slice(startB, endB), rounds);
    for (const [x, y] of between) pairs.push([startA + x, startB + y]);
    pairs.push([endA, endB]);
    [startA, startB] = [endA + 1, endB + 1];
  }
  return pairs.slice(0, -1);
}

/** The first of each value with the first, the second with the second, and so on. */
export function byOccurrence(a: number[], b: number[]): Pair[] {
  const waiting = placesOf(a);
  for (const places of waiting.values()) places.reverse();
  const pairs: Pair[] = [];
  b.forEach((value, to) => {
    const from = waiting.get(value)?.pop();
    if (from !== undefined) pairs.push([from, to]);
  });
  return pairs;
}

function placesOf(values: number[]): Map<number, number[]> {
  const places = new Map<number, number[]>();
  values.forEach((value, at) => {
    if (!places.get(value)?.push(at)) places.set(value, [at]);
  });
  return places;
}
