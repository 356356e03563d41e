import { clip, type MarkedText, markDifferences } from "./marks.ts";

export interface Line {
  depth: number;
  text: string;
  /** Follows the text and is never marked, since it only tells that another value comes after. */
  comma?: string;
  /** A remark beside the line, which is no part of the document. */
  note?: string;
}

export type Cell = MarkedText & { depth: number; number?: number; note?: string };

/** One row of the two columns. A side is missing where the other has a line of its own. */
export interface Row {
  type: "same" | "changed" | "added" | "removed" | "moved" | "ignored";
  before?: Cell;
  after?: Cell;
}

const MAX_CELL_LENGTH = 2000;

/** Lays lines side by side, numbering each side and marking what differs. Takes no more than `maxRows`. */
export class RowWriter {
  readonly rows: Row[] = [];
  readonly #maxRows: number;
  #linesBefore = 0;
  #linesAfter = 0;

  constructor(maxRows: number) {
    this.#maxRows = maxRows;
  }

  get room(): number {
    return this.#maxRows - this.rows.length;
  }

  write(type: Row["type"], before: Line[], after: Line[]): void {
    const count = Math.min(Math.max(before.length, after.length), this.room);
    for (let at = 0; at < count; at++) {
      const [a, b] = [before[at], after[at]];
      const marked = type === "changed" && a && b ? markDifferences(a.text, b.text, MAX_CELL_LENGTH) : [];
      this.rows.push({
        type,
        before: a && cellOf(a, a.text === "" && a.note ? undefined : ++this.#linesBefore, marked[0]),
        after: b && cellOf(b, ++this.#linesAfter, marked[1]),
      });
    }
  }

  /** Says on the first row of an item that it moved. */
  markMoved(index: number, note: string): void {
    const row = this.rows[index] as Row;
    row.type = "moved";
    (row.after as Cell).note = note;
  }
}

function cellOf(line: Line, number: number | undefined, marked: MarkedText | undefined): Cell {
  const { text, marks } = marked ?? { text: clip(line.text, MAX_CELL_LENGTH), marks: [] };
  return { number, depth: line.depth, text: text + (line.comma ?? ""), marks, note: line.note };
}
