import type { Leaves } from "./fingerprints.ts";
import type { Pairing } from "./pairing.ts";

/** The leaves of the item at an index, or nothing for a scalar. */
export type LeavesAt = (index: number) => Leaves | undefined;

/** Up to this many old items, each is weighed against each new one. Beyond, this many that share rare leaves are. */
const CANDIDATES = 16;
const CANDIDATES_PER_LEAF = 4;

export function sharedLeaves(a: Leaves, b: Leaves): number {
  let shared = 0;
  for (let x = 0, y = 0; x < a.length && y < b.length; ) {
    const difference = (a[x] as number) - (b[y] as number);
    if (difference === 0) shared++;
    if (difference <= 0) x++;
    if (difference >= 0) y++;
  }
  return shared;
}

/** The share of both items' content that agrees, or 0 if their sizes alone put it under half. */
function likeness(a: Leaves, b: Leaves): number {
  if (a.length > 3 * b.length || b.length > 3 * a.length) return 0;
  return a.length === 0 ? 1 : (2 * sharedLeaves(a, b)) / (a.length + b.length);
}

/** Pairs leftovers of which at least half agrees: the most alike first, and among equals the nearest. */
export function pairAlike(pairing: Pairing, before: LeavesAt, after: LeavesAt): void {
  const [oldLeft, newLeft] = pairing.leftovers();
  if (oldLeft.length === 0 || newLeft.length === 0) return;
  const pool = oldLeft.filter(before);
  const candidates = pool.length <= CANDIDATES ? () => pool : indexByLeaf(pool, before);
  const offers: { from: number; to: number; score: number; distance: number }[] = [];
  let shift = 0;
  pairing.sources.forEach((source, to) => {
    if (source >= 0) shift = source - to;
    const leaves = source < 0 && after(to);
    if (!leaves) return;
    for (const from of candidates(leaves, to + shift)) {
      const score = likeness(before(from) as Leaves, leaves);
      if (score >= 0.5) offers.push({ from, to, score, distance: Math.abs(from - to - shift) });
    }
  });
  offers.sort((a, b) => b.score - a.score || a.distance - b.distance);
  for (const { from, to } of offers) pairing.pair(from, to);
}

function indexByLeaf(pool: number[], before: LeavesAt): (leaves: Leaves, near: number) => Iterable<number> {
  const holders = new Map<number, number[]>();
  for (const from of pool) {
    for (const leaf of before(from) as Leaves) if (!holders.get(leaf)?.push(from)) holders.set(leaf, [from]);
  }
  return (leaves, near) => {
    const lists = leaves.map((leaf) => holders.get(leaf)).filter((list) => list !== undefined);
    const found = new Set<number>();
    // With less than a third of its leaves anywhere, it cannot be half like anything.
    if (lists.length * 3 < leaves.length) return found;
    for (const list of lists.sort((a, b) => a.length - b.length)) {
      if (found.size >= CANDIDATES) break;
      const start = Math.max(0, firstFrom(list, near) - CANDIDATES_PER_LEAF / 2);
      for (const from of list.slice(start, start + CANDIDATES_PER_LEAF)) found.add(from);
    }
    return found;
  };
}

function firstFrom(sorted: number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
