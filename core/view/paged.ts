/** What a list needs of its rows. An array is one. */
export interface Rows<T> {
  readonly length: number;
  at(index: number): T | undefined;
}

/**
 * Rows as pages of JSON text. Passing half a million objects out of a web worker blocks the page while they are
 * cloned; strings cross at once, and only the pages that are looked at get parsed.
 */
export interface Paged<T> {
  length: number;
  pages: string[];
  /** Never set: it carries the row type. */
  row?: T;
}

/** Browsers cap an element's height, at about 17 million pixels in Firefox. */
export const MAX_ROWS = 800_000;
const PAGE_SIZE = 256;

export function toPages<T>(rows: T[]): Paged<T> {
  const pages: string[] = [];
  for (let at = 0; at < rows.length; at += PAGE_SIZE) pages.push(JSON.stringify(rows.slice(at, at + PAGE_SIZE)));
  return { length: rows.length, pages };
}

export function fromPages<T>({ length, pages }: Paged<T>): Rows<T> {
  const parsed: T[][] = [];
  return {
    length,
    at(index) {
      const page = Math.floor(index / PAGE_SIZE);
      parsed[page] ??= JSON.parse(pages[page] ?? "[]") as T[];
      return parsed[page][index % PAGE_SIZE];
    },
  };
}
