import type { Rows } from "./paged.ts";
import type { Row } from "./row-writer.ts";

/** A stretch of unchanged or ignored rows that is hidden until opened. */
export interface Fold {
  type: "fold";
  start: number;
  length: number;
  hasIgnored: boolean;
}

const CONTEXT_ROWS = 3;
const SHORTEST_FOLD = 4;

export function findFolds(rows: Row[]): Fold[] {
  const folds: Fold[] = [];
  let start = 0;
  for (let at = 0; at <= rows.length; at++) {
    if (rows[at]?.type === "same" || rows[at]?.type === "ignored") continue;
    const length = (at === rows.length ? at : at - CONTEXT_ROWS) - start;
    if (length >= SHORTEST_FOLD) {
      const hasIgnored = rows.slice(start, start + length).some((row) => row.type === "ignored");
      folds.push({ type: "fold", start, length, hasIgnored });
    }
    start = at + 1 + CONTEXT_ROWS;
  }
  return folds;
}

interface FoldedRows extends Rows<Row | Fold> {
  /** Where a row that is not folded away stands. */
  indexOf(row: number): number;
}

/** The rows as shown, with each of `folds` standing in for the rows it hides. */
export function applyFolds(rows: Rows<Row>, folds: Fold[]): FoldedRows {
  let hidden = 0;
  const placed = folds.map((fold) => {
    const index = fold.start - hidden;
    hidden += fold.length - 1;
    return { fold, index, hidden };
  });
  return {
    length: rows.length - hidden,
    at(index) {
      const last = lastWhere(placed, (entry) => entry.index <= index);
      return last?.index === index ? last.fold : rows.at(index + (last?.hidden ?? 0));
    },
    indexOf: (row) => row - (lastWhere(placed, (entry) => entry.fold.start < row)?.hidden ?? 0),
  };
}

/** Binary search, where `holds` is true of the items up to some point and false after it. */
function lastWhere<T>(items: T[], holds: (item: T) => boolean): T | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}
