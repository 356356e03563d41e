import { commonSubsequence, type Pair } from "../common-subsequence.ts";

/** Of pairs sorted by their new index, the most whose old indexes rise too. The rest are the fewest moves. */
export function longestRun(pairs: Pair[]): Pair[] {
  if (pairs.every((pair, at) => at === 0 || (pairs[at - 1] as Pair)[0] < pair[0])) return pairs;
  // ends[n] is the pair that ends a run of n + 1 at the lowest old index.
  const ends: number[] = [];
  const previous = Array<number>(pairs.length);
  pairs.forEach(([from], at) => {
    // Most pairs extend the longest run, and need no search.
    let high = ends.length;
    let low = high > 0 && (pairs[ends[high - 1] as number] as Pair)[0] < from ? high : 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((pairs[ends[middle] as number] as Pair)[0] < from) low = middle + 1;
      else high = middle;
    }
    previous[at] = ends[low - 1] ?? -1;
    ends[low] = at;
  });
  const run: Pair[] = [];
  for (let at = ends.at(-1) as number; at >= 0; at = previous[at] as number) run.push(pairs[at] as Pair);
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
  const [placesA, placesB] = [solePlaces(a), solePlaces(b)];
  const sharedA = placesWhere(a, (value) => placesB.has(value));
  const sharedB = placesWhere(b, (value) => placesA.has(value));
  const unique: Pair[] = [];
  placesB.forEach((to, value) => {
    const from = placesA.get(value) ?? -1;
    if (from >= 0 && to >= 0) unique.push([from, to]);
  });
  const anchors = longestRun(unique);
  if (unique.length === sharedB.length) return anchors;

  const values = (all: number[], places: number[]) => places.map((at) => all[at]);
  const exact = commonSubsequence(values(a, sharedA), values(b, sharedB), MAX_EDITS);
  const level = placesWhere(b, (value, at) => a[at] === value).map((at): Pair => [at, at]);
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
  // Each place leads to the next that holds its value, and `waiting` to the first that is not yet taken.
  const waiting = new Map<number, number>();
  const next = Array<number>(a.length);
  for (let at = a.length - 1; at >= 0; at--) {
    next[at] = waiting.get(a[at] as number) ?? -1;
    waiting.set(a[at] as number, at);
  }
  const pairs: Pair[] = [];
  b.forEach((value, to) => {
    const from = waiting.get(value) ?? -1;
    if (from < 0) return;
    pairs.push([from, to]);
    waiting.set(value, next[from] as number);
  });
  return pairs;
}

/** Where each value stands, or -1 for one that repeats. */
function solePlaces(values: number[]): Map<number, number> {
  const places = new Map<number, number>();
  values.forEach((value, at) => {
    places.set(value, places.has(value) ? -1 : at);
  });
  return places;
}

function placesWhere(values: number[], holds: (value: number, at: number) => boolean): number[] {
  const places: number[] = [];
  values.forEach((value, at) => {
    if (holds(value, at)) places.push(at);
  });
  return places;
}
