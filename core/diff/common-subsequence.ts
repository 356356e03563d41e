/** An index in the old sequence and one in the new. */
export type Pair = [before: number, after: number];

/**
 * A longest common subsequence, by Myers's greedy algorithm, in O((n + m) · edits) time.
 * Null when the sequences are more than `maxEdits` insertions and deletions apart.
 */
export function commonSubsequence<T>(a: ArrayLike<T>, b: ArrayLike<T>, maxEdits: number): Pair[] | null {
  // rounds[d][i] is the furthest x that d edits reach on the diagonal x - y = 2i - d.
  const rounds: Int32Array[] = [];
  let previous = new Int32Array(1);
  for (let edits = 0; edits <= maxEdits; edits++) {
    const round = new Int32Array(edits + 1);
    rounds.push(round);
    for (let i = 0; i <= edits; i++) {
      let x = startOf(previous, edits, i);
      let y = x - (2 * i - edits);
      while (x < a.length && y < b.length && a[x] === b[y]) {
        x++;
        y++;
      }
      round[i] = x;
      if (x >= a.length && y >= b.length) return trace(rounds, i);
    }
    previous = round;
  }
  return null;
}

function inserts(previous: Int32Array, edits: number, i: number): boolean {
  return i === 0 || (i < edits && (previous[i - 1] as number) < (previous[i] as number));
}

function startOf(previous: Int32Array, edits: number, i: number): number {
  return inserts(previous, edits, i) ? (previous[i] as number) : (previous[i - 1] as number) + 1;
}

function trace(rounds: Int32Array[], last: number): Pair[] {
  const pairs: Pair[] = [];
  for (let edits = rounds.length - 1, i = last; edits >= 0; edits--) {
    const previous = rounds[edits - 1] ?? new Int32Array(1);
    const start = startOf(previous, edits, i);
    for (let x = ((rounds[edits] as Int32Array)[i] as number) - 1; x >= start; x--)
      pairs.push([x, x - (2 * i - edits)]);
    if (!inserts(previous, edits, i)) i--;
  }
  return pairs.reverse();
}
