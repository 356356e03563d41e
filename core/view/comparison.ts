import { type Content, documentOf } from "../body/document.ts";
import { compare } from "../diff/compare.ts";
import type { Delta } from "../diff/delta.ts";
import { visitEntries } from "../diff/entries.ts";
import type { JsonValue } from "../json/value.ts";
import { align } from "./align.ts";
import { type Change, describeChange } from "./changes.ts";
import { type Fold, findFolds } from "./folds.ts";
import { MAX_ROWS, type Paged, toPages } from "./paged.ts";
import type { Row } from "./row-writer.ts";

/** Everything the dashboard draws for two bodies. */
export interface Comparison {
  counts: Record<Change["type"], number>;
  /** `row` is missing for a change past the last row. */
  changes: Paged<Change & { row?: number }>;
  rows: Paged<Row>;
  folds: Fold[];
  /** The rows stop at their limit; the counts are still whole. */
  truncated: boolean;
}

export async function compareBodies(a: Content, b: Content, maxRows = MAX_ROWS): Promise<Comparison> {
  const [before, after] = await Promise.all([documentOf(a), documentOf(b)]);
  const delta = compareDocuments(before, after);
  const { rows, starts } = align({ before, after, delta }, maxRows);
  const counts = { changed: 0, added: 0, removed: 0 };
  const changes: (Change & { row?: number })[] = [];
  visitEntries(delta, (entry, source) => {
    counts[entry.type]++;
    if (changes.length < maxRows) changes.push({ ...describeChange(entry), row: starts.get(source) });
  });
  return {
    counts,
    changes: toPages(changes),
    rows: toPages(rows),
    folds: findFolds(rows),
    truncated: rows.length === maxRows,
  };
}

function compareDocuments(before: JsonValue | undefined, after: JsonValue | undefined): Delta | undefined {
  if (before === undefined) return after === undefined ? undefined : { type: "added", after };
  return after === undefined ? { type: "removed", before } : compare(before, after);
}
