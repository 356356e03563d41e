import type { Content } from "../body/document.ts";
import { diffBodies, remarksOn } from "../diff/bodies.ts";
import type { Delta, Slot } from "../diff/delta.ts";
import { visitEntries } from "../diff/entries.ts";
import { align } from "./align.ts";
import { type Change, describeChange } from "./changes.ts";
import { type Fold, findFolds } from "./folds.ts";
import { MAX_ROWS, type Paged, toPages } from "./paged.ts";
import type { Row } from "./row-writer.ts";

/** `row` is missing for a change past the last row. */
export type ListedChange = Change & { row?: number; ignored?: boolean };

/** Everything the dashboard draws for two bodies. */
export interface Comparison {
  counts: Record<Change["type"], number>;
  ignored: number;
  changes: Paged<ListedChange>;
  rows: Paged<Row>;
  folds: Fold[];
  remarks: string[];
  /** Whether paths lead to fields, and so can be tracked and ignored. */
  hasFields: boolean;
  /** The rows stop at their limit; the counts are still whole. */
  truncated: boolean;
}

interface ComparisonOptions {
  ignore?: string[];
  /** List and mark the ignored changes too. They are still counted apart. */
  showIgnored?: boolean;
  maxRows?: number;
}

export async function compareBodies(a: Content, b: Content, options: ComparisonOptions = {}): Promise<Comparison> {
  const { ignore, showIgnored, maxRows = MAX_ROWS } = options;
  const bodies = await diffBodies(a, b, { ignore });
  const counts = { changed: 0, added: 0, removed: 0, moved: 0 };
  const hidden = new Set<Delta | Slot>();
  const listed = new Map<Delta | Slot, ListedChange>();
  let ignored = 0;
  visitEntries(bodies.delta, bodies.ignored, (entry, isIgnored, source) => {
    if (isIgnored) ignored++;
    else counts[entry.type]++;
    if (isIgnored && !showIgnored) hidden.add(source);
    else if (listed.size < maxRows)
      listed.set(source, { ...describeChange(entry, bodies.by), ignored: isIgnored || undefined });
  });
  const { rows, starts } = align(bodies, hidden, maxRows);
  return {
    counts,
    ignored,
    changes: toPages(Array.from(listed, ([source, change]) => ({ ...change, row: starts.get(source) }))),
    rows: toPages(rows),
    folds: findFolds(rows),
    remarks: remarksOn(bodies),
    hasFields: bodies.by === "structure",
    truncated: rows.length === maxRows,
  };
}
