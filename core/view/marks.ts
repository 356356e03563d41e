import { commonSubsequence } from "../diff/common-subsequence.ts";

type Span = [start: number, end: number];

/** Text, with the stretches of it that differ from its counterpart. */
export interface MarkedText {
  text: string;
  marks: Span[];
}

const WORD = /[\p{L}\p{M}\p{N}]+|./gsu;
const MAX_WORD_EDITS = 40;
const MAX_TYPO_LENGTH = 2;
const ELLIPSIS = "…";

/** Marks the characters that differ. Text longer than `maxLength` is cut so that its first difference shows. */
export function markDifferences(before: string, after: string, maxLength: number): [MarkedText, MarkedText] {
  const fits = Math.max(before.length, after.length) <= maxLength;
  const from = fits ? 0 : Math.max(0, commonPrefix(before, after) - Math.floor(maxLength / 4));
  const a: MarkedText = { text: clip(before, maxLength, from), marks: [] };
  const b: MarkedText = { text: clip(after, maxLength, from), marks: [] };
  const wordsA = a.text.match(WORD) ?? [];
  const wordsB = b.text.match(WORD) ?? [];
  const shared = commonSubsequence(wordsA, wordsB, MAX_WORD_EDITS) ?? [];
  shared.push([wordsA.length, wordsB.length]);

  let [nextA, nextB, offsetA, offsetB] = [0, 0, 0, 0];
  for (const [atA, atB] of shared) {
    const gapA = wordsA.slice(nextA, atA).join("");
    const gapB = wordsB.slice(nextB, atB).join("");
    const [prefix, suffix] = sharedEnds(gapA, gapB);
    mark(a, offsetA + prefix, offsetA + gapA.length - suffix);
    mark(b, offsetB + prefix, offsetB + gapB.length - suffix);
    const wordLength = wordsA[atA]?.length ?? 0;
    offsetA += gapA.length + wordLength;
    offsetB += gapB.length + wordLength;
    [nextA, nextB] = [atA + 1, atB + 1];
  }
  return [a, b];
}

export function clip(text: string, maxLength: number, from = 0): string {
  const end = from + maxLength;
  const kept = text.slice(toBoundary(text, from), toBoundary(text, end));
  return (from > 0 ? ELLIPSIS : "") + kept + (end < text.length ? ELLIPSIS : "");
}

/** Moves an offset back out of the middle of a surrogate pair. */
export function toBoundary(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}

/** Marks that only a space or a hyphen separates read better as one. */
function mark({ text, marks }: MarkedText, start: number, end: number): void {
  if (start === end) return;
  const last = marks.at(-1);
  if (last && /^[ _-]?$/.test(text.slice(last[1], start))) last[1] = end;
  else marks.push([start, end]);
}

/** What two different words happen to share, as "created" and "updated" do, is not left unmarked. */
function sharedEnds(a: string, b: string): [prefix: number, suffix: number] {
  const prefix = toBoundary(a, commonPrefix(a, b));
  const room = Math.min(a.length, b.length) - prefix;
  let suffix = 0;
  while (suffix < room && a[a.length - 1 - suffix] === b[b.length - 1 - suffix]) suffix++;
  if (toBoundary(a, a.length - suffix) !== a.length - suffix) suffix--;
  const areOtherWords = /^\p{L}+$/u.test(a + b) && room - suffix > MAX_TYPO_LENGTH;
  return !areOtherWords && (prefix + suffix) * 2 >= Math.min(a.length, b.length) ? [prefix, suffix] : [0, 0];
}

function commonPrefix(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
